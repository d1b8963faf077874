import { addDays, type Day, type Period, type Weekday, weekdayOf, WEEKDAYS } from '@yakan/core-model';
import { unlessMissing } from './schedule-choices.ts';

export function weekdayOnOrAfter(day: Day, weekday: Weekday): Day {
  return addDays(day, (WEEKDAYS.indexOf(weekday) - WEEKDAYS.indexOf(weekdayOf(day)) + 7) % 7);
}

/** It counts occurrences of the weekday, not rows of a wall calendar. */
export function nthWeekday(month: Period, weekday: Weekday, nth: number | 'last'): Day | undefined {
  const from = nth === 'last' ? addDays(month.last, -6) : addDays(month.first, 7 * (nth - 1));
  return unlessMissing(weekdayOnOrAfter(from, weekday), month);
}
