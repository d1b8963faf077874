import { formatDay } from '@yakan/core-model';
import { csvHolidays, type CsvOptions } from './csv-holidays.ts';
import type { HolidayList } from './holiday.ts';
import { icalHolidays } from './ical-holidays.ts';
import { japanHolidays } from './japan-holidays.ts';

const dates = ({ holidays }: HolidayList) => holidays.map(({ day }) => formatDay(day));

describe("Japan's holidays", () => {
  it('include substitute holidays and a day between two holidays', () => {
    const days = dates(japanHolidays(2026, 2026, 'en'));
    expect(days).toHaveLength(18);
    expect(days).toEqual(expect.arrayContaining(['2026-01-01', '2026-05-06', '2026-09-22']));
  });

  it('are refused for years that the list does not reach', () => {
    expect(() => japanHolidays(2027, 2099, 'en')).toThrow(/reaches only to 20\d\d/);
  });
});

describe('CSV', () => {
  const read = (text: string, options?: CsvOptions) => csvHolidays({ file: 'h.csv', text }, options);

  it("reads the layout of the Cabinet Office's list", () => {
    const { holidays } = read(
      '国民の祝日・休日月日,国民の祝日・休日名称\r\n1955/1/1,元日\r\n2027/5/3,憲法記念日\r\n',
    );
    expect(holidays.map(({ day, name }) => `${formatDay(day)} ${name}`)).toEqual([
      '1955-01-01 元日',
      '2027-05-03 憲法記念日',
    ]);
  });

  it.each([
    '2027-05-03',
    '2027.5.3',
    '20270503',
    '2027年5月3日(月)',
    '２０２７／５／３',
    '令和9年5月3日',
    'R9.5.3',
    '2027/05/03 0:00',
    '2027-05-03T00:00:00',
    '3-May-2027',
    '"Monday, May 3, 2027"',
  ])('reads the date %s', (cell) => {
    expect(dates(read(`${cell},name`))).toEqual(['2027-05-03']);
  });

  it('passes over titles, headings and empty rows, with any delimiter', () => {
    expect(dates(read('sep=;\n2027年度 休業日;\n\nName;Date\n"a;b";2027/5/3\n;;\nc\t2027/5/4'))).toEqual([
      '2027-05-03',
      '2027-05-04',
    ]);
  });

  it('takes the order of day and month from the file, or else from the user', () => {
    expect(dates(read('5/3/2027\n7/19/2027'))).toEqual(['2027-05-03', '2027-07-19']);
    expect(dates(read('03.05.2027\n19.07.2027'))).toEqual(['2027-05-03', '2027-07-19']);
    expect(() => read('date\n1/1/2027\n5/3/2027')).toThrow(
      'h.csv:3: "5/3/2027" could be 2027-05-03 or 2027-03-05',
    );
    expect(dates(read('5/3/2027', { dateOrder: 'dmy' }))).toEqual(['2027-03-05']);
    expect(() => read('7/19/2027\n23/11/2027')).toThrow('the other way round');
  });

  it.each([
    ['date\n27/5/3\n2027/5/4', '2: "27/5/3"'],
    ['date\n46510,a', '2: "46510"'],
    ['5月3日,a\n2027/5/4,b', '1: "5月3日"'],
    ['2O27/5/3\n2027/5/4', '1: "2O27/5/3"'],
    ['2027/5/3\n2027/2/30', '2: "2027/2/30"'],
    ['2027/5/3,a\n,b', '2: ""'],
    ['2027/5/3,a\n2027/5/4,"b\n2027/5/5,c', '2: This is not valid CSV'],
    ['2027/12/29,2028/1/3', '1: There are dates in both'],
  ])('names the line that is wrong in %j', (text, message) => {
    expect(() => read(text)).toThrow(`h.csv:${message}`);
  });

  it('reads the column that it is told to', () => {
    expect(dates(read('2026/1/5,2027/5/3', { column: 2 }))).toEqual(['2027-05-03']);
  });
});

describe('iCalendar', () => {
  const read = (...events: string[]) => {
    const body = events.map((event) => `BEGIN:VEVENT ${event} END:VEVENT`).join(' ');
    return icalHolidays(
      { file: 'h.ics', text: `BEGIN:VCALENDAR ${body} END:VCALENDAR`.replaceAll(' ', '\r\n') },
      2029,
    );
  };

  it.each([
    ['DTSTART;VALUE=DATE:20271230 DTEND;VALUE=DATE:20280102', '2027-12-30 2027-12-31 2028-01-01'],
    ['DTSTART:20270503', '2027-05-03'],
    ['DTSTART;VALUE=DATE:20270503 DTEND;VALUE=DATE:20270503', '2027-05-03'],
    ['DTSTART;VALUE=DATE:20270503 DURATION:P2D', '2027-05-03 2027-05-04'],
    ['DTSTART;TZID=Asia/Tokyo:20270503T000000 DTEND;TZID=Asia/Tokyo:20270504T000000', '2027-05-03'],
    ['DTSTART;VALUE=DATE:20270111 RRULE:FREQ=YEARLY;BYMONTH=1;BYDAY=2MO', '2027-01-11 2028-01-10 2029-01-08'],
    [
      'DTSTART;VALUE=DATE:20271231 DURATION:P2D RRULE:FREQ=YEARLY EXDATE;VALUE=DATE:20281231',
      '2027-12-31 2028-01-01 2029-12-31 2030-01-01',
    ],
    ['DTSTART;VALUE=DATE:20290401 RRULE:FREQ=YEARLY;COUNT=2', '2029-04-01 2030-04-01'],
    ['DTSTART;VALUE=DATE:20270401 RDATE;VALUE=DATE:20270501,20270601', '2027-04-01 2027-05-01 2027-06-01'],
    ['DTSTART;VALUE=DATE:20240229 RRULE:FREQ=YEARLY', '2024-02-29 2028-02-29'],
    ['DTSTART;VALUE=DATE:20290331 RRULE:FREQ=YEARLY;BYMONTH=3,4,5;BYMONTHDAY=31', '2029-03-31 2029-05-31'],
    ['DTSTART;VALUE=DATE:20270131 RRULE:FREQ=MONTHLY;COUNT=3', '2027-01-31 2027-03-31 2027-05-31'],
  ])('expands %s', (event, days) => {
    expect(dates(read(event)).join(' ')).toBe(days);
  });

  it('moves and cancels instances of their own event only', () => {
    const yearly = 'DTSTART;VALUE=DATE:20270401 RRULE:FREQ=YEARLY;COUNT=3';
    const list = read(
      `UID:a ${yearly}`,
      'UID:a RECURRENCE-ID;VALUE=DATE:20280401 DTSTART;VALUE=DATE:20280403',
      'UID:a RECURRENCE-ID;VALUE=DATE:20290401 DTSTART;VALUE=DATE:20290401 STATUS:CANCELLED',
      `UID:b ${yearly}`,
    );
    expect(dates(list).join(' ')).toBe('2027-04-01 2028-04-03 2027-04-01 2028-04-01 2029-04-01');
  });

  it('gives up on a rule that has no date', () => {
    const text =
      'BEGIN:VCALENDAR BEGIN:VEVENT DTSTART:20270101 RRULE:FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30 END:VEVENT END:VCALENDAR';
    expect(() => icalHolidays({ file: 'h.ics', text: text.replaceAll(' ', '\n') }, 2029, 100)).toThrow(
      'no next date',
    );
  });

  it('leaves a meeting out, and says so', () => {
    const list = read('SUMMARY:Meeting DTSTART:20270503T100000Z DTEND:20270503T110000Z');
    expect(list).toMatchObject({ holidays: [], notes: [{ en: expect.stringContaining('"Meeting"') }] });
  });

  it.each([
    ['SUMMARY:Feb DTSTART;VALUE=DATE:20270230', '"Feb": DTSTART 2027-02-30 is not a date'],
    ['SUMMARY:When', 'DTSTART is missing'],
    ['DTSTART;VALUE=DATE:20270503 DTEND;VALUE=DATE:20270501', 'ends before it begins'],
    ['DTSTART;VALUE=DATE:20270503 DTEND;VALUE=DATE:99990101', 'more than 100000 days'],
    ['DTSTART;VALUE=DATE:20270503 BEGIN:VALARM', 'cannot be read as iCalendar'],
  ])('refuses %s', (event, message) => {
    expect(() => read(event)).toThrow(message);
  });
});
