/**
 * Where JP1's behaviour is not documented and the answer changes a date, Yakan's answer is here.
 * docs/reference/differences-from-jp1.md lists them for users. Four are not arithmetic, and live with their subject:
 * - without `sh` a rule has `ca`, and without `ln` its own number: the parser's defaults;
 * - `jc` brings the base day, month and time along with the open days: `calendarOf`;
 * - `cd` counts from the base time of the execution day: the timeout of a run.
 */
import {
  addDays,
  type ClockMinutes,
  type Day,
  type DayState,
  type GroupCalendar,
  MINUTES_A_DAY,
  type Period,
  type ScheduleRule,
  weekdayOf,
} from '@yakan/core-model';

/** `shd` does not count the scheduled day, so the default of 2 carries Saturday to Monday. */
export function substitutionReach(rule: ScheduleRule): number {
  return rule.shiftDays;
}

/** Only `sh=no` runs on a closed day. A start date that counts closed days (`@`) is no exception. */
export function runsOnClosedDays(rule: ScheduleRule): boolean {
  return rule.substitution === 'run-anyway';
}

/** A day that a month lacks is skipped: it is not clamped, and does not spill into the next month. */
export function unlessMissing(day: Day, month: Period): Day | undefined {
  return day >= month.first && day <= month.last ? day : undefined;
}

/**
 * The days from a rule's date to the execution day of its run. A time before the base time keeps
 * its calendar date, and so belongs to the execution day before.
 */
export function daysToExecutionDay(start: ClockMinutes, baseTime: ClockMinutes, hours: 24 | 48): number {
  const days = Math.floor((start - baseTime) / MINUTES_A_DAY);
  return hours === 48 ? Math.min(days, 0) : days;
}

/** `ed` is compared after shifting. A run at 25:00 on that date happens, wherever it is filed. */
export function isExpired(ruleDay: Day, executionDay: Day, expiresOn: Day): boolean {
  return Math.min(ruleDay, executionDay) > expiresOn;
}

/** What a group says of a day. Even its weekday entry outranks a dated entry of an upper group. */
export function ownEntry(
  calendar: GroupCalendar,
  day: Day,
): { readonly state: DayState; readonly entry: 'date' | 'weekday' } | undefined {
  const dated = calendar.dates.get(day);
  if (dated) return { state: dated, entry: 'date' };
  const weekly = calendar.weekdays[weekdayOf(day)];
  return weekly && { state: weekly, entry: 'weekday' };
}

/** `md=ne` names a business month after the month that follows its base day, even when that is the 1st. */
export function monthsFromBaseDayToName(baseMonth: GroupCalendar['baseMonth']): number {
  return baseMonth === 'next' ? 1 : 0;
}

/** A business month ends before the next base day that exists, so every day belongs to one. */
export function businessMonthBetween(baseDay: Day, nextBaseDay: Day): Period {
  return { first: baseDay, last: addDays(nextBaseDay, -1) };
}
