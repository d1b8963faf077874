import {
  addDays,
  type ClockMinutes,
  type Day,
  type DaysFromStart,
  type ScheduleRule,
  type UnitPath,
} from '@yakan/core-model';
import type { BusinessCalendar } from '../calendar/business-calendar.ts';
import { isExpired, runsOnClosedDays, substitutionReach } from '../calendar/schedule-choices.ts';
import { type NominalDate, nominalDates, type Series } from './nominal-dates.ts';
import type { MissingDate } from './start-date.ts';

/** `ejn`: the other jobnet, and the execution days that it takes. */
export interface Exclusion {
  readonly path: UnitPath;
  /** The last day on which its calendar or its expiry breaks the pattern of the days it takes. */
  readonly irregularUntil: number;
  takes(day: Day): boolean;
}

/** One rule with all that decides its dates. */
export interface RulePlan extends Series {
  readonly rule: ScheduleRule;
  /** The start time, from the midnight of the rule day. */
  readonly minutes: ClockMinutes;
  readonly daysToExecutionDay: number;
  readonly expiresOn: Day | undefined;
  readonly exclusion: Exclusion | undefined;
}

/** The way of a nominal date through `sh` and `cftd`. */
export interface Landing {
  readonly nominal: Day;
  readonly substituted: Day;
  readonly ruleDay: Day;
  readonly executionDay: Day;
}

export type RunningFate = Landing & { readonly kind: 'runs' };

/** What becomes of one nominal date. Runs and their explanations are both read from these. */
export type Fate =
  | MissingDate
  | { readonly kind: 'cancelled' | 'no-substitute'; readonly nominal: Day }
  | {
      readonly kind: 'beyond-limit';
      readonly nominal: Day;
      readonly substituted: Day;
      readonly offset: DaysFromStart;
    }
  | (Landing & { readonly kind: 'expired'; readonly expiresOn: Day })
  | (Landing & { readonly kind: 'excluded'; readonly by: UnitPath })
  | RunningFate;

export function fateOf(plan: RulePlan, nominal: NominalDate): Fate {
  if (typeof nominal !== 'number') return nominal;
  const { rule, calendar, expiresOn, exclusion } = plan;

  let substituted: Day | undefined = nominal;
  if (!calendar.isOpen(nominal) && !runsOnClosedDays(rule)) {
    if (rule.substitution === 'cancel') return { kind: 'cancelled', nominal };
    const sign = rule.substitution === 'before' ? -1 : 1;
    substituted = openDaysAway(calendar, nominal, sign, 1, substitutionReach(rule));
    if (substituted === undefined) return { kind: 'no-substitute', nominal };
  }

  let ruleDay: Day | undefined = substituted;
  const offset = rule.daysFromStart;
  if (offset) {
    const sign = offset.direction === 'before' ? -1 : 1;
    ruleDay =
      offset.counting === 'all'
        ? addDays(substituted, sign * offset.days)
        : openDaysAway(calendar, substituted, sign, offset.days, offset.limit);
    if (ruleDay === undefined) return { kind: 'beyond-limit', nominal, substituted, offset };
  }

  const executionDay = addDays(ruleDay, plan.daysToExecutionDay);
  if (expiresOn !== undefined && isExpired(ruleDay, executionDay, expiresOn)) {
    return { kind: 'expired', nominal, substituted, ruleDay, executionDay, expiresOn };
  }
  if (exclusion?.takes(executionDay)) {
    return { kind: 'excluded', nominal, substituted, ruleDay, executionDay, by: exclusion.path };
  }
  return { kind: 'runs', nominal, substituted, ruleDay, executionDay };
}

/** How far `sh` and `cftd` together can move a date in one direction. */
export function reach({ rule }: RulePlan, direction: 'before' | 'after'): number {
  const offset = rule.daysFromStart;
  const bySubstitution = rule.substitution === direction ? substitutionReach(rule) : 0;
  if (offset?.direction !== direction) return bySubstitution;
  return bySubstitution + (offset.counting === 'all' ? offset.days : offset.limit);
}

/** The fates of all the nominal dates that could end on an execution day from `from` to `to`. */
export function fatesAround(plan: RulePlan, from: Day, to: Day): Fate[] {
  const first = addDays(from, -plan.daysToExecutionDay - reach(plan, 'after'));
  const last = addDays(to, -plan.daysToExecutionDay + reach(plan, 'before'));
  const fates: Fate[] = [];
  for (const nominal of nominalDates(plan, first, last)) fates.push(fateOf(plan, nominal));
  return fates;
}

export function runsOfRule(plan: RulePlan, from: Day, to: Day): RunningFate[] {
  return fatesAround(plan, from, to).filter(
    (fate): fate is RunningFate =>
      fate.kind === 'runs' && fate.executionDay >= from && fate.executionDay <= to,
  );
}

function openDaysAway(
  calendar: BusinessCalendar,
  from: Day,
  sign: 1 | -1,
  count: number,
  limit: number,
): Day | undefined {
  return calendar.nthDay('open', count, addDays(from, sign), addDays(from, sign * limit));
}
