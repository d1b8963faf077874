import { addDays, type Day, DAY_MS, instant } from '@yakan/core-model';
import fc from 'fast-check';
import { explainDay } from './explain-day.ts';
import { naiveOccurrences } from './naive-schedule.fixture.ts';
import { nextOccurrence, occurrencesBetween, type Timetable } from './occurrences.ts';
import {
  definitionText,
  FIRST,
  LAST,
  randomSchedule,
  type RandomSchedule,
} from './random-schedule.fixture.ts';
import { tree } from './timetable.fixture.ts';

const [first, last] = [FIRST as Day, LAST as Day];
const someDay = fc.noBias(fc.integer({ min: FIRST, max: LAST })).map((day) => day as Day);
const zones = fc.constantFrom('Asia/Tokyo', 'America/New_York', 'America/Santiago', 'Australia/Lord_Howe');

function timetableOf(schedule: RandomSchedule, zone = 'Asia/Tokyo'): Timetable {
  const { registeredOn, hours } = schedule;
  return {
    root: tree(definitionText(schedule)),
    path: '/upper/lower/net',
    registeredOn: registeredOn as Day,
    zone,
    hours,
  };
}

it('agrees with a naive day-by-day reading, over a year and on a single day', () => {
  let withRuns = 0;
  fc.assert(
    fc.property(randomSchedule, someDay, (schedule, day) => {
      const table = timetableOf(schedule);
      const expected = naiveOccurrences(schedule).map((run) => ({ ...run, origin: expect.any(String) }));
      if (expected.length > 0) withRuns++;
      expect(occurrencesBetween(table, first, last)).toEqual(expected);
      const asked = (expected.find((run) => run.executionDay >= day)?.executionDay ?? day) as Day;
      expect(explainDay(table, asked).runs).toEqual(expected.filter((run) => run.executionDay === asked));
    }),
    { seed: 1, numRuns: 400 },
  );
  expect(withRuns).toBeGreaterThan(200);
});

it('walks by nextOccurrence through the same runs, and says never only when there are no more', () => {
  fc.assert(
    fc.property(randomSchedule, zones, (schedule, zone) => {
      const table = timetableOf(schedule, zone);
      const walked = [];
      let found = nextOccurrence(table, instant((first - 5) * DAY_MS));
      while (found.kind === 'found' && found.occurrence.at < (last + 5) * DAY_MS) {
        walked.push(found.occurrence);
        found = nextOccurrence(table, found.occurrence.at);
      }
      const until = found.kind === 'never' ? addDays(last, 3000) : last;
      expect(walked.filter((run) => run.executionDay >= first && run.executionDay <= until)).toEqual(
        occurrencesBetween(table, first, until),
      );
    }),
    { seed: 2, numRuns: 200 },
  );
});

it('has a word on every rule, whatever the day', () => {
  fc.assert(
    fc.property(randomSchedule, someDay, (schedule, day) => {
      const { reasons } = explainDay(timetableOf(schedule), day);
      const named = new Set(reasons.map(({ en }) => /^rule (\d+) /.exec(en)?.[1]));
      expect([...named]).toEqual(schedule.net.rules.map((_, index) => String(index + 1)));
      expect(JSON.stringify(reasons)).not.toMatch(/undefined|NaN|object/);
    }),
    { seed: 3, numRuns: 200 },
  );
});
