import { readCalendarFile, settleEntries } from './calendar-entries.ts';

const read = (text: string, state?: 'open' | 'closed' | null) =>
  settleEntries(readCalendarFile({ file: 'days.txt', text }, state)).map(
    (entry) => `${entry.day} ${entry.state}`,
  );

describe('calendar files', () => {
  it('take weekdays, dates and the weekdays of a month, however they were typed', () => {
    const text =
      '# closed\r\nSun\r\n\r\n\u30002027/5/3\u3000\r\n２０２７／０５／０４\r2027-05-05\n2027/6/fri:2\n2027/02/mo';
    const days = [
      '2027-02-01',
      '2027-02-08',
      '2027-02-15',
      '2027-02-22',
      'su',
      '2027-05-03',
      '2027-05-04',
      '2027-05-05',
      '2027-06-11',
    ];
    expect(read(text, 'closed')).toEqual(days.map((day) => `${day} closed`));
  });

  it('say on each line of a -df file what the day is', () => {
    expect(read('cl:su\nop=2027/5/1;\ncl : 2027/05/mo:1')).toEqual([
      'su closed',
      '2027-05-01 open',
      '2027-05-03 closed',
    ]);
    expect(read('cl:su', null)).toEqual(['su null']);
  });

  it("let one date be an exception to a month's weekdays, in either order", () => {
    expect(read('op:2027/2/13\ncl:2027/2/sa')).toEqual([
      '2027-02-06 closed',
      '2027-02-13 open',
      '2027-02-20 closed',
      '2027-02-27 closed',
    ]);
  });

  it('refuse a day that is both opened and closed', () => {
    expect(() => read('op:2027/5/3\ncl:2027/05/03')).toThrow(
      'days.txt:1 and days.txt:2 contradict each other about 2027/05/03',
    );
  });

  it.each([
    '2027/2/30',
    '5/3',
    '27/5/3',
    '1993/12/31',
    '2027/2/mo:5',
    '2027/13/mo',
    '2027/5/3 2027/5/4',
    'op:2027/5/3',
  ])('name the line of %s among closed days', (line) => {
    expect(() => read(`su\n\n${line}`, 'closed')).toThrow(`days.txt:3: "${line}"`);
  });

  it('refuse a bare day in a -df file', () => {
    expect(() => read('2027/5/3')).toThrow('days.txt:1:');
  });
});
