import { nextOccurrence, occurrencesBetween } from './occurrences.ts';
import {
  at,
  DAILY,
  day,
  executionDays,
  group,
  jobnet,
  NEVER_OPEN,
  next,
  starts,
  timetable,
  WEEKENDS,
} from './timetable.fixture.ts';

const in2027 = (...dates: string[]) => dates.map((date) => `2027-${date}`);

describe('what a start date takes from the registration on Monday 10 May', () => {
  it.each([
    ['', '', ['05-10']],
    ['sd=en; cy=(1,m);', '', ['05-10', '06-10']],
    ['sd=14;', '', ['05-14']],
    ['sd=06/14;', '', ['06-14']],
    ['sd=mo;', '', ['05-10']],
    ['sd=fr;', '', ['05-14']],
    ['sd=fr; cy=(1,m);', '', ['05-14', '06-11']],
    ['sd=05/fr;', '', ['05-07']],
    ['sd=+b; cy=(1,m);', 'sdd=26;', ['05-25', '06-25']],
    ['sd=+fr; cy=(1,m);', 'sdd=26;', ['05-14', '06-11']],
    ['sd=0,ud;', '', []],
  ])('%s %s gives %j', (keys, base, dates) => {
    const table = timetable(keys, WEEKENDS + base, { registeredOn: day('2027-05-10') });
    expect(executionDays(table, '2027-01-01', '2027-06-30')).toEqual(in2027(...dates));
  });

  it('starts a daily cycle in the next month when this one lacks the day', () => {
    expect(next(timetable('sd=31; cy=(1,d);', '', { registeredOn: day('2027-04-10') }))).toBe('2027-05-31');
  });
});

describe('shifting', () => {
  it('makes one run of a weekend moved onto Monday, and does not call it shifted', () => {
    const table = timetable(`${DAILY} sh=af;`);
    const runs = occurrencesBetween(table, day('2027-05-01'), day('2027-05-03'));
    expect(runs).toMatchObject([{ executionDay: day('2027-05-03'), shifted: false }]);
    expect(nextOccurrence(table, at('2027-05-01T00:00+09:00'))).toEqual({
      kind: 'found',
      occurrence: runs[0],
    });
  });

  it('finds a run that 31 days of sh and 31 of cftd carry into the period', () => {
    const may = Array.from({ length: 31 }, (_, index) => `cl=2027/05/${index + 1};`).join('');
    const table = timetable('sd=2027/05/01; sh=af; shd=31; cftd=da,31;', may);
    expect(occurrencesBetween(table, day('2027-07-02'), day('2027-07-02'))).toMatchObject([
      { shifted: true },
    ]);
    expect(next(table, '2027-07-01T23:59+09:00')).toBe('2027-07-02');
  });

  it.each([
    ['sd=2027/05/07; cftd=da,1;', ['05-08']],
    ['sd=2027/05/07; cftd=af,1,3;', ['05-10']],
    ['sd=2027/05/07; cftd=af,1,2;', []],
    ['sd=2027/05/01; sh=be;', ['04-30']],
    ['sd=2027/05/01; sh=af; shd=1;', []],
    ['sd=2027/05/@1; sh=af;', ['05-03']],
    ['sd=2027/05/01; sh=be; ed=2027/04/30;', ['04-30']],
    ['sd=2027/05/01; sh=af; ed=2027/05/02;', []],
  ])('%s gives %j', (keys, dates) => {
    expect(executionDays(timetable(keys))).toEqual(in2027(...dates));
  });
});

describe('the execution day with base time 08:00', () => {
  it.each([
    ['02:00', 48, '2027-05-11 2027-05-12T02:00+09:00'],
    ['02:00', 24, '2027-05-11 2027-05-12T02:00+09:00'],
    ['26:00', 24, '2027-05-12 2027-05-13T02:00+09:00'],
    ['32:00', 24, '2027-05-13 2027-05-13T08:00+09:00'],
    ['32:00', 48, '2027-05-12 2027-05-13T08:00+09:00'],
    ['+47:59', 48, '2027-05-12 2027-05-14T07:59+09:00'],
  ] as const)('of st=%s in the %i-hour mode', (time, hours, expected) => {
    const table = timetable(`sd=2027/05/12; st=${time};`, 'stt=08:00;', { hours });
    expect(starts(table, '2027-05-01', '2027-05-31')).toEqual([expected]);
  });
});

it.each([24, 48] as const)('keeps the 25:00 run of the expiry date in the %i-hour mode', (hours) => {
  const table = timetable('sd=2027/05/12; st=25:00; cy=(1,d); ed=2027/05/12;', '', { hours });
  expect(occurrencesBetween(table, day('2027-05-01'), day('2027-05-31'))).toMatchObject([
    { at: at('2027-05-13T01:00+09:00') },
  ]);
});

describe('several rules', () => {
  it('merges 25:00 with 01:00 of the next day, whichever day is asked for', () => {
    const table = timetable('sd=1,2027/05/12; st=1,25:00; sd=2,2027/05/13; st=2,01:00;');
    expect(executionDays(table)).toEqual(['2027-05-12']);
    expect(executionDays(table, '2027-05-13', '2027-05-13')).toEqual([]);
  });

  it('gives 144 rules a run each, in time order', () => {
    const keys = Array.from({ length: 144 }, (_, index) => {
      const [rule, time] = [144 - index, `${Math.floor(index / 6)}:${index % 6}0`];
      return `sd=${rule},2027/01/01; cy=${rule},(1,d); st=${rule},${time};`;
    });
    const table = timetable(keys.join(''));
    expect(occurrencesBetween(table, day('2027-05-12'), day('2027-05-12')).map((run) => run.rule)).toEqual(
      keys.map((_, index) => 144 - index),
    );
    expect(nextOccurrence(table, at('2027-05-12T23:40+09:00'))).toMatchObject({ occurrence: { rule: 1 } });
  });
});

describe('ejn', () => {
  const week = (inGroup: string) =>
    executionDays(timetable(`${DAILY} ejn=other;`, WEEKENDS + inGroup), '2027-05-13', '2027-05-17');

  it('gives up the day to which the other jobnet was shifted, whatever its time', () => {
    expect(week(jobnet('other', 'sd=2027/05/15; st=23:00; sh=be;'))).toEqual(in2027('05-13', '05-17'));
  });

  it('reads the other jobnet with its own calendar and expiry, and without its ejn', () => {
    const other = jobnet('other', `${DAILY} jc=/g/plant; ed=2027/05/14; ejn=net;`);
    expect(week(group('plant', 'cl=th;') + other)).toEqual(in2027('05-13', '05-17'));
  });

  it('resumes once the other jobnet has expired, however late', () => {
    const table = timetable(`${DAILY} ejn=other;`, jobnet('other', `${DAILY} ed=2099/12/31;`));
    expect(next(table)).toBe('2100-01-01');
  });
});

describe('the next run', () => {
  it('is strictly after the instant given', () => {
    const table = timetable(`${DAILY} st=09:00;`);
    expect(next(table, '2027-05-12T08:59:59.999+09:00')).toBe('2027-05-12');
    expect(next(table, '2027-05-12T09:00+09:00')).toBe('2027-05-13');
  });

  it.each([
    ['past 2036', 'sd=2036/12/b; cy=(1,m); sh=no;', '', '2038-01-19', '2038-01-31'],
    ['in a century without a leap day', 'sd=2027/02/b; cy=(1,y);', '', '2100-01-01', '2100-02-28'],
    ['on 29 February every 7 years', 'sd=2028/02/29; cy=(7,y);', '', '2028-03-01', '2056-02-29'],
    ['when that is first open after 2100', 'sd=2028/02/29; cy=(7,y);', 'cl=tu;', '2028-03-01', '2112-02-29'],
    ['ten years ahead', 'sd=2037/05/01; cy=(1,d);', '', '2027-05-01', '2037-05-01'],
    ['of a rule without a cycle, centuries ahead', 'sd=2999/05/01;', '', '2027-05-01', '2999-05-01'],
    ['on the only open day', DAILY, `${NEVER_OPEN} op=2060/06/01;`, '2027-05-01', '2060-06-01'],
    [
      'counted from the only open day',
      'sd=*1; cy=(1,d);',
      `${NEVER_OPEN} op=2090/06/01;`,
      '2027-05-01',
      '2090-06-01',
    ],
    [
      'beside a rule that never fires',
      'sd=1,*30; cy=1,(1,m); sd=2,2030/05/01;',
      WEEKENDS,
      '2027-05-01',
      '2030-05-01',
    ],
    // 1,739 weeks of five open days have passed by Monday 3 May 2027: 8,695, one more than a multiple of 3.
    ['of open days counted from 1994', 'sd=1994/01/*1; cy=(3,d);', WEEKENDS, '2027-05-01', '2027-05-05'],
  ])('is found %s', (_, keys, calendar, after, expected) => {
    expect(next(timetable(keys, calendar), `${after}T00:00+09:00`)).toBe(expected);
  });

  it.each([
    ['sd=0,ud;', '', 'the schedule of /g/net is undefined (sd=0,ud)'],
    ['sd=2027/04/01;', '', 'rule 1 fell on 2027-04-01, and that time has passed, and it has no cycle (cy)'],
    [
      'sd=2027/05/tu:5;',
      '',
      'rule 1 has no date in 2027-05, which has no 5th Tuesday, and it has no cycle (cy)',
    ],
    [`${DAILY} ed=2027/04/30;`, '', 'rule 1 fell on 2027-05-01, and is past the expiry date 2027-04-30 (ed)'],
    [
      'sd=02/29; cy=(4,y);',
      '',
      'rule 1 has no date in 2031-02, which has no 29th day, and no later date of it runs',
    ],
    [
      'sd=su; cy=(1,w);',
      WEEKENDS,
      'rule 1 fell on 2027-05-02, a closed day (closed by /g), and does not run on closed days (sh=ca), and no later date of it runs',
    ],
    [
      `${DAILY} ejn=other;`,
      jobnet('other', `${DAILY} ed=2999/12/31;`),
      'rule 1 fell on 2027-05-02, and is excluded because /g/other is scheduled on 2027-05-02 (ejn), and no later date of it runs',
    ],
  ])('never comes for %s', (keys, calendar, reason) => {
    expect(next(timetable(keys, calendar))).toBe(reason);
  });

  it.each([
    `${DAILY} sh=af; shd=31;`,
    'sd=*1; cy=(1,d);',
    'sd=*b; cy=(1,m);',
    'sd=@1; cy=(1,w); sh=no; cftd=be;',
  ])('never comes for %s in a calendar with no open day', (keys) => {
    expect(next(timetable(keys, NEVER_OPEN))).toMatch(
      /^the calendar of \/g\/net has no open day from 2027-05-01 on; rule 1 .* no later date of it runs$/,
    );
  });

  it('names only the first few of 144 rules that never fire', () => {
    const keys = Array.from({ length: 144 }, (_, index) => `sd=${index + 1},*30; cy=${index + 1},(1,m);`);
    expect(next(timetable(keys.join('')))).toMatch(/^rule 1 .*; rule 5 [^;]*; and 139 more$/);
  });

  it('is refused for a unit that is not a jobnet', () => {
    expect(() => next(timetable('', '', { path: '/g' }))).toThrow('/g is not a jobnet');
  });
});
