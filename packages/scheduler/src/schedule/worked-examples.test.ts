import { formatDay } from '@yakan/core-model';
import { calendarOf } from '../calendar/business-calendar.ts';
import { businessDayOf } from '../calendar/business-day.ts';
import { planNested } from './nested-schedule.ts';
import { occurrencesBetween } from './occurrences.ts';
import { at, DAILY, day, executionDays, jobnet, starts, timetable, WEEKENDS } from './timetable.fixture.ts';

const calendar = (keys: string) => calendarOf(timetable('', keys).root, '/g');
const period = (first: string, last: string) => ({ first: day(first), last: day(last) });

describe("the cases that JP1's manual works through", () => {
  it('runs a month from the 21st to the 20th with base day 21', () => {
    expect(calendar('sdd=21;').businessMonth(2027, 5)).toEqual(period('2027-05-21', '2027-06-20'));
  });

  it('calls 26 August to 25 September August with md=th, and September with md=ne', () => {
    expect(calendar('sdd=26; md=th;').businessMonth(2027, 8)).toEqual(period('2027-08-26', '2027-09-25'));
    expect(calendar('sdd=26; md=ne;').businessMonth(2027, 9)).toEqual(period('2027-08-26', '2027-09-25'));
  });

  it.each([
    ['01:00:00', '2027-08-01'],
    ['07:59:59', '2027-08-01'],
    ['08:00:00', '2027-08-02'],
  ])('puts %s on 2 August in the business day %s with base time 08:00', (time, expected) => {
    expect(businessDayOf(calendar('stt=08:00;'), at(`2027-08-02T${time}+09:00`), 'Asia/Tokyo')).toBe(
      day(expected),
    );
  });

  it.each(['00:00', '09:00'])('starts +00:00 at the base time %s', (time) => {
    expect(starts(timetable(`${DAILY} st=+00:00;`, `stt=${time};`), '2027-08-02')).toEqual([
      `2027-08-02 2027-08-02T${time}+09:00`,
    ]);
  });

  it.each([
    [24, 'cl=2027/08/02;', ['2027-08-02 2027-08-02T01:00+09:00']],
    [24, 'cl=2027/08/01;', []],
    [48, 'cl=2027/08/02;', ['2027-08-01 2027-08-02T01:00+09:00']],
    [48, 'cl=2027/08/01;', []],
  ] as const)('files 25:00 on 1 August in the %i-hour mode with %s', (hours, closed, expected) => {
    const table = timetable('sd=2027/08/01; st=25:00;', closed, { hours });
    expect(starts(table, '2027-07-25', '2027-08-10')).toEqual(expected);
  });

  it.each([
    ['an open Friday', '2027-01', '13'],
    ['a closed Saturday', '2027-05', '12'],
    ['a Monday after a closed weekend', '2027-03', '11'],
    ['a closed Sunday', '2026-11', '11'],
  ])('runs two open days before a 15th that is %s', (_, month, date) => {
    const table = timetable('sd=15; cy=(1,m); sh=be; cftd=be,2;', WEEKENDS, {
      registeredOn: day('2026-10-01'),
    });
    expect(executionDays(table, `${month}-01`, `${month}-28`)).toEqual([`${month}-${date}`]);
  });

  it('runs one open day after the substitute for a closed 21st', () => {
    const table = timetable('sd=21; sh=af; cftd=af,1;', WEEKENDS, { registeredOn: day('2027-03-01') });
    expect(executionDays(table)).toEqual(['2027-03-23']);
  });

  it('runs on a date by one rule and on the last open day by another', () => {
    const table = timetable('sd=1,2009/07/15; st=1,09:00; sd=2,2009/07/*b; st=2,18:00;');
    expect(starts(table, '2009-01-01', '2009-12-31')).toEqual([
      '2009-07-15 2009-07-15T09:00+09:00',
      '2009-07-31 2009-07-31T18:00+09:00',
    ]);
  });

  it('runs twice a week by two weekly rules', () => {
    const table = timetable('sd=1,mo; st=1,09:00; cy=1,(1,w); sd=2,fr; st=2,17:00; cy=2,(1,w);');
    expect(starts(table, '2027-05-02', '2027-05-15')).toEqual([
      '2027-05-03 2027-05-03T09:00+09:00',
      '2027-05-07 2027-05-07T17:00+09:00',
      '2027-05-10 2027-05-10T09:00+09:00',
      '2027-05-14 2027-05-14T17:00+09:00',
    ]);
  });

  it('runs on the Fridays from October 2010 onward', () => {
    expect(starts(timetable('sd=2010/10/fr; st=17:00; cy=(1,w);'), '2010-09-01', '2010-11-06')).toEqual(
      ['10-01', '10-08', '10-15', '10-22', '10-29', '11-05'].map(
        (date) => `2010-${date} 2010-${date}T17:00+09:00`,
      ),
    );
  });

  it('runs a nested Friday jobnet on Friday alone under a root that runs on weekdays', () => {
    const table = timetable(`${DAILY} ${jobnet('weekly', 'sd=fr; cy=(1,w);')}`);
    const week = occurrencesBetween(table, day('2027-05-02'), day('2027-05-08'));
    expect(
      week.map((run) => [formatDay(run.executionDay), planNested(table, run, '/g/net/weekly').kind]),
    ).toEqual([
      ['2027-05-03', 'unscheduled'],
      ['2027-05-04', 'unscheduled'],
      ['2027-05-05', 'unscheduled'],
      ['2027-05-06', 'unscheduled'],
      ['2027-05-07', 'own'],
    ]);
  });

  it('runs on the last open day of each third of the month', () => {
    const keys = ['10', '20', 'b'].map((sd, i) => `sd=${i + 1},${sd}; cy=${i + 1},(1,m); sh=${i + 1},be;`);
    expect(executionDays(timetable(keys.join('')), '2027-01-01', '2027-02-28')).toEqual(
      ['01-08', '01-20', '01-29', '02-10', '02-19', '02-26'].map((date) => `2027-${date}`),
    );
  });
});

describe('May 2027, which begins on a closed Saturday', () => {
  it.each([
    ['sd=2027/05/b;', '', ['05-31']],
    ['sd=2027/05/b-1;', '', []],
    ['sd=2027/05/b-1; sh=no;', '', ['05-30']],
    ['sd=2027/05/*1;', '', ['05-03']],
    ['sd=2027/05/*b;', '', ['05-31']],
    ['sd=2027/05/*b-1;', '', ['05-28']],
    ['sd=2027/05/@1; sh=no;', '', ['05-01']],
    ['sd=2027/05/@b; sh=no;', '', ['05-30']],
    ['sd=2027/05/fr:2;', '', ['05-14']],
    ['sd=2027/05/mo:b;', '', ['05-31']],
    ['sd=2027/05/tu:5;', '', []],
    ['sd=2027/05/+1;', 'sdd=26; md=th;', ['05-26']],
    ['sd=2027/05/+b;', 'sdd=26; md=th;', ['06-25']],
    ['sd=2027/05/+mo:1;', 'sdd=26; md=th;', ['05-31']],
    ['sd=2027/05/10;', 'sdd=26; md=th;', ['05-10']],
    ['sd=2027/05/+1;', 'sdd=26; md=ne;', ['04-26']],
    ['sd=2027/05/+b;', 'sdd=26; md=ne;', ['05-25']],
    ['sd=2027/05/01; sh=af; shd=2;', '', ['05-03']],
  ])('%s %s gives %j', (keys, base, dates) => {
    expect(executionDays(timetable(keys, WEEKENDS + base))).toEqual(dates.map((date) => `2027-${date}`));
  });

  it.each([
    ['sd=2027/05/*1; cy=(3,d);', ['05-03', '05-06', '05-11', '05-14']],
    ['sd=2027/05/03; cy=(3,d); sh=ca;', ['05-03', '05-06', '05-12', '05-18']],
    ['sd=2027/01/31; cy=(1,m); sh=no;', ['01-31', '03-31', '05-31']],
  ])('%s begins %j', (keys, dates) => {
    expect(executionDays(timetable(keys)).slice(0, dates.length)).toEqual(
      dates.map((date) => `2027-${date}`),
    );
  });
});
