import {
  addDays,
  addMonths,
  dateParts,
  type Day,
  type DayCounting,
  daysOfMonth,
  type Month,
  monthHolding,
  monthOf,
  type Period,
  type StartDate,
} from '@yakan/core-model';
import type { BusinessCalendar } from '../calendar/business-calendar.ts';
import { nthWeekday, weekdayOnOrAfter } from '../calendar/nth-weekday.ts';
import { monthsFromBaseDayToName, unlessMissing } from '../calendar/schedule-choices.ts';

/** A start date that can be looked up in any month. */
export type DayInMonth = Exclude<StartDate, { kind: 'registration-day' }>;

/** `sd` with all that it takes from the registration date filled in. */
export interface ResolvedStart {
  readonly form: DayInMonth;
  readonly month: Month;
}

/** A month that lacks the day asked for, or the base day to count it from. */
export interface MissingDate {
  readonly kind: 'missing';
  readonly form: DayInMonth;
  readonly month: Month;
  readonly lacks: 'day' | 'base-day';
  readonly days: Period;
}

export function resolveStart(start: StartDate, calendar: BusinessCalendar, registeredOn: Day): ResolvedStart {
  if (start.kind === 'registration-day') {
    const { year, month, day } = dateParts(registeredOn);
    return { form: { kind: 'day', counting: 'absolute', day }, month: monthOf(year, month) };
  }
  if (start.month !== undefined) {
    return { form: start, month: monthOf(start.year ?? dateParts(registeredOn).year, start.month) };
  }
  if (start.kind === 'weekday' && start.nth === undefined) {
    // The next such weekday. A monthly cycle keeps its place in the month, as it keeps the day of `en`.
    const day = weekdayOnOrAfter(registeredOn, start.weekday);
    const month = countedMonthHolding(day, start.counting, calendar);
    const first = countedDays(month, start.counting, calendar)?.first ?? day;
    return { form: { ...start, nth: Math.floor((day - first) / 7) + 1 }, month };
  }
  return { form: start, month: countedMonthHolding(registeredOn, start.counting, calendar) };
}

/** The calendar month for an absolute start date, and the business month for the others. */
export function countedMonthHolding(day: Day, counting: DayCounting, calendar: BusinessCalendar): Month {
  return counting === 'absolute' ? monthHolding(day) : calendar.businessMonthHolding(day);
}

export function dateInMonth(form: DayInMonth, month: Month, calendar: BusinessCalendar): Day | MissingDate {
  const days = countedDays(month, form.counting, calendar);
  if (days) return dayWithin(days, form, calendar) ?? { kind: 'missing', form, month, lacks: 'day', days };
  const withoutBaseDay = addMonths(month, -monthsFromBaseDayToName(calendar.baseMonth));
  return { kind: 'missing', form, month, lacks: 'base-day', days: daysOfMonth(withoutBaseDay) };
}

function countedDays(month: Month, counting: DayCounting, calendar: BusinessCalendar): Period | undefined {
  return counting === 'absolute' ? daysOfMonth(month) : calendar.daysOfBusinessMonth(month);
}

function dayWithin(days: Period, form: DayInMonth, calendar: BusinessCalendar): Day | undefined {
  if (form.kind === 'weekday') return nthWeekday(days, form.weekday, form.nth ?? 1);
  const { first, last } = days;
  if (form.counting === 'open' || form.counting === 'closed') {
    return form.kind === 'day'
      ? calendar.nthDay(form.counting, form.day, first, last)
      : calendar.nthDay(form.counting, form.daysBefore + 1, last, first);
  }
  return unlessMissing(
    form.kind === 'day' ? addDays(first, form.day - 1) : addDays(last, -form.daysBefore),
    days,
  );
}
