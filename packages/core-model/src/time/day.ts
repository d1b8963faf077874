import { DAY_MS } from './instant.ts';

/** A date without a time zone, as days since 1970-01-01, so that stepping and comparing are arithmetic. */
export type Day = number & { readonly brand: 'Day' };

export const WEEKDAYS = ['su', 'mo', 'tu', 'we', 'th', 'fr', 'sa'] as const;
export type Weekday = (typeof WEEKDAYS)[number];

const LONG_WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];

/** Reads `su` or `sun`. */
export function parseWeekday(text: string): Weekday | undefined {
  return WEEKDAYS.find((weekday, index) => text === weekday || text === LONG_WEEKDAYS[index]);
}

export interface DateParts {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

/** Months and days out of range carry over, so day 0 is the last day of the month before. */
export function dayOf(year: number, month: number, day: number): Day {
  return (Date.UTC(year, month - 1, day) / DAY_MS) as Day;
}

/** The day, if the calendar has it. */
export function existingDay(year: number, month: number, day: number): Day | undefined {
  const found = dayOf(year, month, day);
  const parts = dateParts(found);
  return parts.year === year && parts.month === month && parts.day === day ? found : undefined;
}

export function dateParts(day: Day): DateParts {
  const date = new Date(day * DAY_MS);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

export function addDays(day: Day, count: number): Day {
  return (day + count) as Day;
}

export function weekdayOf(day: Day): Weekday {
  const THURSDAY = 4;
  return WEEKDAYS[(((day + THURSDAY) % 7) + 7) % 7] as Weekday;
}

// Every job's start and every instant of a listing asks, mostly for the same day as the last.
let lastFormatted = { day: 0, text: '1970-01-01' };

/** `2027-05-01` */
export function formatDay(day: Day): string {
  if (day !== lastFormatted.day)
    lastFormatted = { day, text: new Date(day * DAY_MS).toISOString().slice(0, 10) };
  return lastFormatted.text;
}

/** `2027/05/01`, as JP1 writes a date. */
export function formatClassicDay(day: Day): string {
  return formatDay(day).replaceAll('-', '/');
}

/** Reads `2027-05-01` or `2027/5/1`. */
export function parseDay(text: string): Day | undefined {
  const match = /^(\d{4})([-/])(\d{1,2})\2(\d{1,2})$/.exec(text);
  return match ? existingDay(Number(match[1]), Number(match[3]), Number(match[4])) : undefined;
}
