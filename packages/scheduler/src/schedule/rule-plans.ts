import {
  childPath,
  type Day,
  findUnit,
  isJobnet,
  type JobGroup,
  type Jobnet,
  parentPath,
  type PlacedUnit,
  requireUnit,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { calendarOf } from '../calendar/business-calendar.ts';
import { daysToExecutionDay } from '../calendar/schedule-choices.ts';
import { type Exclusion, type RulePlan, runsOfRule } from './rule-fates.ts';
import { resolveStart } from './start-date.ts';
import type { Timetable } from './timetable.ts';

export function requireJobnet(root: JobGroup, path: UnitPath): PlacedUnit<Jobnet> {
  const unit = requireUnit(root, path);
  if (isJobnet(unit)) return { path, unit };
  throw new YakanError('wrong-unit-type', {
    en: `${path} is not a jobnet, so it has no schedule.`,
    ja: `${path} はジョブネットではないため、スケジュールがありません。`,
  });
}

export function rootPlans(timetable: Timetable): RulePlan[] {
  const jobnet = requireJobnet(timetable.root, timetable.path);
  const other = exclusiveJobnetOf(timetable.root, jobnet);
  return rulePlans(timetable, jobnet, other && exclusionBy(timetable, other));
}

/** The jobnet's rules in order of number. */
export function rulePlans(
  { root, registeredOn, hours }: Timetable,
  { path, unit: { schedule } }: PlacedUnit<Jobnet>,
  exclusion?: Exclusion,
): RulePlan[] {
  const calendar = calendarOf(root, path);
  return schedule.rules.map((rule) => {
    const minutes = rule.startTime.minutes + (rule.startTime.relative ? calendar.baseTime : 0);
    return {
      rule,
      calendar,
      start: resolveStart(rule.startDate, calendar, registeredOn),
      cycle: rule.cycle,
      minutes,
      daysToExecutionDay: daysToExecutionDay(minutes, calendar.baseTime, hours),
      expiresOn: schedule.expiresOn,
      exclusion,
    };
  });
}

/** The jobnet that `ejn` names. One that does not exist is scheduled on no day, and so excludes none. */
export function exclusiveJobnetOf(
  root: JobGroup,
  jobnet: PlacedUnit<Jobnet>,
): PlacedUnit<Jobnet> | undefined {
  const name = jobnet.unit.schedule.exclusiveJobnet;
  if (name === undefined) return undefined;
  const path = childPath(parentPath(jobnet.path), name);
  const unit = findUnit(root, path);
  return unit && isJobnet(unit) ? { path, unit } : undefined;
}

const BLOCK_DAYS = 16;

/** The other jobnet is read without its own `ejn`, so chains and mutual exclusion cannot loop. */
function exclusionBy(timetable: Timetable, other: PlacedUnit<Jobnet>): Exclusion {
  const plans = rulePlans(timetable, other);
  const { lastException } = calendarOf(timetable.root, other.path).openDays;
  const blocks = new Map<number, ReadonlySet<Day>>();
  return {
    path: other.path,
    irregularUntil: Math.max(lastException ?? -Infinity, other.unit.schedule.expiresOn ?? -Infinity),
    takes(day) {
      const first = Math.floor(day / BLOCK_DAYS) * BLOCK_DAYS;
      let taken = blocks.get(first);
      if (!taken) {
        const runs = plans.flatMap((plan) => runsOfRule(plan, first as Day, (first + BLOCK_DAYS - 1) as Day));
        taken = new Set(runs.map((run) => run.executionDay));
        blocks.set(first, taken);
      }
      return taken.has(day);
    },
  };
}
