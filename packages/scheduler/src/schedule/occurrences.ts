import {
  addDays,
  addMinutes,
  calendarDayOf,
  type Day,
  type Instant,
  type Message,
  MINUTES_A_DAY,
} from '@yakan/core-model';
import { wallClock } from '../calendar/business-day.ts';
import { nominalDates } from './nominal-dates.ts';
import { type Fate, fateOf, reach, type RulePlan, type RunningFate, runsOfRule } from './rule-fates.ts';
import { rootPlans } from './rule-plans.ts';
import { originOf } from './same-occurrence.ts';
import { searchHorizon } from './search-horizon.ts';
import type { Occurrence, Timetable } from './timetable.ts';
import { type RuleFailure, whyNever } from './why-never.ts';

export type { Occurrence, Timetable } from './timetable.ts';

export type NextOccurrence =
  | { readonly kind: 'found'; readonly occurrence: Occurrence }
  | { readonly kind: 'never'; readonly reason: Message };

/** Runs at one instant can be this many execution days apart: a relative 47:59, and a day that a zone skips. */
export const MERGE_DAYS = 3;

/** The runs whose execution day is from `from` to `to`, in time order. */
export function occurrencesBetween(timetable: Timetable, from: Day, to: Day): Occurrence[] {
  const candidates = rootPlans(timetable).flatMap((plan) =>
    runsOfRule(plan, addDays(from, -MERGE_DAYS), addDays(to, MERGE_DAYS)).map((fate) =>
      occurrenceOf(plan, fate, timetable.zone),
    ),
  );
  return candidates
    .sort(byPrecedence)
    .filter((run, index) => index === 0 || run.at !== candidates[index - 1]?.at)
    .filter((run) => run.executionDay >= from && run.executionDay <= to);
}

/** The first run strictly after an instant. */
export function nextOccurrence(timetable: Timetable, after: Instant): NextOccurrence {
  const { zone } = timetable;
  const plans = rootPlans(timetable);

  // A year first, so that a rule that never fires does not slow down one that does.
  let best: Occurrence | undefined;
  const inAYear = addMinutes(after, 366 * MINUTES_A_DAY);
  for (const plan of plans) best = searchRule(plan, zone, after, best, inAYear).best;
  if (best) return { kind: 'found', occurrence: best };

  const failures: RuleFailure[] = [];
  for (const plan of plans) {
    const search = searchRule(plan, zone, after, best);
    best = search.best;
    failures.push({ plan, fate: search.failure });
  }
  if (best) return { kind: 'found', occurrence: best };
  return { kind: 'never', reason: whyNever(timetable.path, failures, calendarDayOf(after, zone)) };
}

export function occurrenceOf(plan: RulePlan, fate: RunningFate, zone: string): Occurrence {
  return {
    executionDay: fate.executionDay,
    ruleDay: fate.ruleDay,
    at: wallClock(fate.ruleDay, plan.minutes, zone),
    rule: plan.rule.number,
    shifted: fate.substituted !== fate.nominal,
    origin: originOf(plan, fate),
  };
}

/** Of runs at one instant the first stands for all: the lowest rule, and its date that was not shifted. */
function byPrecedence(a: Occurrence, b: Occurrence): number {
  return a.at - b.at || a.rule - b.rule || Number(a.shifted) - Number(b.shifted);
}

/** Looks for a run of the rule that precedes `rival`, and keeps the fate that best shows why there is none. */
function searchRule(
  plan: RulePlan,
  zone: string,
  after: Instant,
  rival: Occurrence | undefined,
  until?: Instant,
): { readonly best: Occurrence | undefined; readonly failure: Fate | undefined } {
  const ruleDayAt = (at: Instant): Day =>
    addDays(calendarDayOf(at, zone), -Math.floor(plan.minutes / MINUTES_A_DAY));
  // A day more, because clocks set back at midnight show an earlier date than they have reached.
  const lastNominalBy = (at: Instant): Day => addDays(ruleDayAt(at), reach(plan, 'before') + 1);
  const today = ruleDayAt(after);
  const limit = rival?.at ?? until;
  let last = limit === undefined ? searchHorizon(plan, today) : lastNominalBy(limit);

  let best = rival;
  let failure: Fate | undefined;
  for (const nominal of nominalDates(plan, addDays(today, -reach(plan, 'after')), last)) {
    if (typeof nominal === 'number' && nominal > last) break;
    const fate = fateOf(plan, nominal);
    // Shifting keeps dates in order, so all the later ones have expired too.
    if (fate.kind === 'expired') return { best, failure: fate };
    if (fate.kind !== 'runs') {
      if (fate.kind === 'missing' || fate.nominal > today) failure ??= fate;
      continue;
    }
    const run = occurrenceOf(plan, fate, zone);
    if (run.at <= after || run.at > (until ?? Infinity) || (best && byPrecedence(run, best) >= 0)) continue;
    best = run;
    last = lastNominalBy(run.at);
  }
  return { best, failure };
}
