import { dateParts, type Day, dayOf, formatDay } from './day.ts';

/** A month as months since January of year 0, so that stepping and comparing are arithmetic. */
export type Month = number & { readonly brand: 'Month' };

/** The days from `first` to `last`, both included. */
export interface Period {
  readonly first: Day;
  readonly last: Day;
}

export function monthOf(year: number, month: number): Month {
  return (year * 12 + month - 1) as Month;
}

export function monthHolding(day: Day): Month {
  const { year, month } = dateParts(day);
  return monthOf(year, month);
}

export function addMonths(month: Month, count: number): Month {
  return (month + count) as Month;
}

export function daysOfMonth(month: Month): Period {
  const year = Math.floor(month / 12);
  const inYear = (month % 12) + 1;
  return { first: dayOf(year, inYear, 1), last: dayOf(year, inYear + 1, 0) };
}

/** `2027-05` */
export function formatMonth(month: Month): string {
  return formatDay(daysOfMonth(month).first).slice(0, 7);
}
