import { addDays, type Day, daysOfMonth } from '@yakan/core-model';
import { cycleLength, firstOf, LAST_DAY, MONTHS_OF_EVERY_SHAPE, monthsToFirstDate } from './nominal-dates.ts';
import type { RulePlan } from './rule-fates.ts';

const LONGEST_MONTH_DAYS = 31;
/** A dated entry bears on the longest business month around it, and on dates shifted from there. */
const INFLUENCE_DAYS = 7 * LONGEST_MONTH_DAYS;
/** An entry or an expiry in the year 9999 stands for "never", and must not lengthen the search. */
export const FARTHEST_DAYS = 400 * 366;

/**
 * The nominal date by which a rule that has not run since `from` never will. Past the last dated
 * entry a calendar repeats weekly, so the rule only has to be followed until it repeats too.
 */
export function searchHorizon(plan: RulePlan, from: Day): Day {
  if (!plan.cycle) return LAST_DAY;
  const irregularUntil = Math.max(
    plan.calendar.openDays.lastException ?? from,
    plan.exclusion?.irregularUntil ?? from,
  );
  const regularFrom = Math.max(from, Math.min(irregularUntil, from + FARTHEST_DAYS));
  const afterBoth = (start: Day, days: number): Day =>
    addDays(Math.max(regularFrom, start) as Day, INFLUENCE_DAYS + days);

  const { count, of } = cycleLength(plan.cycle);
  const everyShape = MONTHS_OF_EVERY_SHAPE * LONGEST_MONTH_DAYS;
  // That many cycles also cover the 400 after which any cycle of years repeats.
  if (of === 'months') return afterBoth(daysOfMonth(plan.start.month).first, count * everyShape);

  // Seven cycles meet every weekday they ever will, and a counted day can be a week from the last.
  const weekly = 7 * 7 * count;
  const first = firstOf([...monthsToFirstDate(plan)].at(-1) ?? from);
  return afterBoth(first, plan.exclusion ? everyShape : weekly);
}
