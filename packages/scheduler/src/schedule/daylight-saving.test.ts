import { addMinutes, formatInstant } from '@yakan/core-model';
import { deadlineAt } from './deadlines.ts';
import { nextOccurrence } from './occurrences.ts';
import { at, day, starts, timetable } from './timetable.fixture.ts';

const NEW_YORK = 'America/New_York';
const daily = (time: string, zone: string) => timetable(`sd=2000/01/01; cy=(1,d); st=${time};`, '', { zone });

it.each([
  ['in the gap', NEW_YORK, '2027-03-14', '02:30', '2027-03-14T03:00-04:00'],
  ['in the gap of the next night', NEW_YORK, '2027-03-13', '26:30', '2027-03-14T03:00-04:00'],
  ['past the gap of the next night', NEW_YORK, '2027-03-13', '28:00', '2027-03-14T04:00-04:00'],
  ['relative, past the gap', NEW_YORK, '2027-03-14', '+05:00', '2027-03-14T05:00-04:00'],
  ['that is repeated', NEW_YORK, '2027-11-07', '01:30', '2027-11-07T01:30-04:00'],
  ['just after the repeat', NEW_YORK, '2027-11-07', '02:00', '2027-11-07T02:00-05:00'],
  ['in a gap past 2037', NEW_YORK, '2040-03-11', '02:30', '2040-03-11T03:00-04:00'],
  ['at a midnight that is skipped', 'America/Sao_Paulo', '2017-10-15', '00:00', '2017-10-15T01:00-02:00'],
  ['repeated before midnight', 'America/Sao_Paulo', '2018-02-17', '23:30', '2018-02-17T23:30-02:00'],
  ['at the midnight after a repeat', 'America/Sao_Paulo', '2018-02-18', '00:00', '2018-02-18T00:00-03:00'],
  ['in a gap of half an hour', 'Australia/Lord_Howe', '2023-10-01', '02:15', '2023-10-01T02:30+11:00'],
  ['in a repeat of half an hour', 'Australia/Lord_Howe', '2023-04-02', '01:45', '2023-04-02T01:45+11:00'],
  ['on a day that is skipped', 'Pacific/Apia', '2011-12-30', '09:00', '2011-12-31T00:00+14:00'],
])('runs a time %s once (%s)', (_, zone, date, time, expected) => {
  const table = daily(time, zone);
  expect(starts(table, date)).toEqual([`${date} ${expected}`]);
  expect(nextOccurrence(table, addMinutes(at(expected), -1))).toMatchObject({
    occurrence: { at: at(expected) },
  });
  const following = nextOccurrence(table, at(expected));
  expect(following).toMatchObject({ occurrence: { executionDay: day(date) + 1 } });
});

it('does not run a repeated time again when asked during the repeat', () => {
  expect(nextOccurrence(daily('01:30', NEW_YORK), at('2027-11-07T01:10-05:00'))).toMatchObject({
    occurrence: { at: at('2027-11-08T01:30-05:00') },
  });
});

it('merges the rules that a gap brings together', () => {
  const keys = ['02:00', '02:30', '03:00'].map((time, i) => `sd=${i + 1},2027/03/14; st=${i + 1},${time};`);
  expect(starts(timetable(keys.join(''), '', { zone: NEW_YORK }), '2027-03-14')).toEqual([
    '2027-03-14 2027-03-14T03:00-04:00',
  ]);
});

it.each([
  ['midnight', 28 * 60, '04:00:00.000-04:00'],
  ['root', 240, '03:00:00.000-04:00'],
  ['parent', 240, '04:00:00.000-04:00'],
  ['self', 30, '01:00:00.000-05:00'],
] as const)('counts a deadline from %s on a short night', (from, minutes, expected) => {
  const origins = {
    day: day('2027-03-13'),
    zone: NEW_YORK,
    root: at('2027-03-13T22:00-05:00'),
    parent: at('2027-03-13T23:00-05:00'),
    self: at('2027-03-14T00:30-05:00'),
  };
  expect(formatInstant(deadlineAt({ from, minutes }, origins), NEW_YORK)).toBe(`2027-03-14T${expected}`);
});
