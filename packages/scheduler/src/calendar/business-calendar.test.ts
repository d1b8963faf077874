import { formatDay } from '@yakan/core-model';
import { at, day, group, jobnet, tree, WEEKENDS } from '../schedule/timetable.fixture.ts';
import { calendarOf } from './business-calendar.ts';
import { businessDayOf, businessDayStart } from './business-day.ts';
import { calendarsRunningOut } from './calendar-horizon.ts';

const JOB = 'unit=job,,,; { ty=j; }';
const calendar = (keys: string) => calendarOf(tree(group('g', keys)), '/g');

describe('inheritance', () => {
  const child = group('child', `op=we; op=2027/05/01; cl=2027/05/12; stt=06:00; ${jobnet('net', JOB)}`);
  const root = tree(group('top', `${WEEKENDS} cl=2027/05/04; cl=2027/05/05; sdd=26; stt=08:00; ${child}`));
  const inherited = calendarOf(root, '/top/child/net/job');

  it.each([
    ['2027-05-01', { state: 'open', entry: 'date', group: '/top/child' }],
    ['2027-05-02', { state: 'closed', entry: 'weekday', group: '/top' }],
    ['2027-05-03', { state: 'open', entry: 'none' }],
    ['2027-05-04', { state: 'closed', entry: 'date', group: '/top' }],
    ['2027-05-05', { state: 'open', entry: 'weekday', group: '/top/child' }],
    ['2027-05-12', { state: 'closed', entry: 'date', group: '/top/child' }],
  ])('decides %s by %j', (date, decision) => {
    expect(inherited.decide(day(date))).toEqual(decision);
    expect(inherited.isOpen(day(date))).toBe(decision.state === 'open');
  });

  it('takes each base setting from the nearest group that has it', () => {
    expect(inherited).toMatchObject({ baseTime: 360, baseDay: { day: 26 }, baseMonth: 'this' });
  });

  it('reads the calendar of / too, and sees an edit of it', () => {
    const edited = { ...root, calendar: { dates: new Map(), weekdays: { mo: 'closed' as const } } };
    expect(calendarOf(edited, '/top/child').decide(day('2027-05-03'))).toMatchObject({ group: '/' });
    expect(calendarOf(root, '/top/child')).toBe(inherited);
  });
});

describe('jc', () => {
  const nested = jobnet('plain', JOB) + jobnet('own', 'sd=mo; jc=/g;') + jobnet('follower', 'de=y; jc=/g;');
  const jobnets =
    jobnet('net', `jc=/plant/line; ${nested}`) + jobnet('lost', 'jc=/no;') + jobnet('odd', 'jc=/g/net;');
  const root = tree(group('plant', `stt=08:00; ${group('line', 'cl=mo;')}`) + group('g', WEEKENDS + jobnets));

  it.each([
    ['/g/net', '/plant/line'],
    ['/g/net/plain/job', '/plant/line'],
    ['/g/net/own', '/g'],
    ['/g/net/follower', '/plant/line'],
  ])('gives %s the calendar of %s', (path, source) => {
    expect(calendarOf(root, path)).toBe(calendarOf(root, source));
  });

  it.each([
    ['/g/lost', 'The jobnet /g/lost takes its calendar from /no (jc), but there is no such job group.'],
    ['/g/odd', 'from /g/net (jc), but there is no such job group.'],
    ['/g/none', 'The unit /g/none does not exist.'],
  ])('refuses %s', (path, message) => {
    expect(() => calendarOf(root, path)).toThrow(message);
  });
});

it.each([
  ['', 2, '2027-02-01 2027-02-28'],
  ['md=ne;', 2, '2027-01-01 2027-01-31'],
  ['sdd=26;', 12, '2027-12-26 2028-01-25'],
  ['sdd=26; md=ne;', 1, '2026-12-26 2027-01-25'],
  ['sdd=mo:2;', 5, '2027-05-10 2027-06-13'],
  ['sdd=31;', 1, '2027-01-31 2027-03-30'],
  ['sdd=31;', 2, undefined],
  ['sdd=mo:5;', 5, '2027-05-31 2027-08-29'],
])('with "%s" the business month %i of 2027 is %s', (keys, month, expected) => {
  const days = calendar(keys).businessMonth(2027, month);
  expect(days && `${formatDay(days.first)} ${formatDay(days.last)}`).toBe(expected);
});

describe('a base time in a change of the clocks', () => {
  const zone = 'America/New_York';

  it('begins the day at the end of the gap', () => {
    const base = calendar('stt=02:30;');
    expect(businessDayStart(base, day('2027-03-14'), zone)).toBe(at('2027-03-14T03:00-04:00'));
    expect(businessDayOf(base, at('2027-03-14T01:59:59-05:00'), zone)).toBe(day('2027-03-13'));
    expect(businessDayOf(base, at('2027-03-14T03:00-04:00'), zone)).toBe(day('2027-03-14'));
  });

  it('does not go back to yesterday in the repeated hour', () => {
    const base = calendar('stt=01:30;');
    expect(businessDayOf(base, at('2027-11-07T01:10-04:00'), zone)).toBe(day('2027-11-06'));
    expect(businessDayOf(base, at('2027-11-07T01:10-05:00'), zone)).toBe(day('2027-11-07'));
  });
});

it('warns of the groups whose dated entries end soon or have ended', () => {
  const root = tree(
    group('soon', `cl=2027/12/31; cl=2027/01/01; ${group('ended', 'op=2027/11/30;')}`) +
      group('later', 'cl=2028/01/01;') +
      group('weekly', WEEKENDS),
  );
  expect(calendarsRunningOut(root, day('2027-12-01'), 30)).toMatchObject([
    {
      group: '/soon',
      lastDate: day('2027-12-31'),
      message: { en: expect.stringContaining('/soon end on 2027-12-31') },
    },
    { group: '/soon/ended', message: { en: expect.stringContaining('ended on 2027-11-30') } },
  ]);
});
