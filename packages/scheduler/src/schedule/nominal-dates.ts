import { addDays, addMonths, type Cycle, type Day, dayOf, type DayState } from '@yakan/core-model';
import type { BusinessCalendar } from '../calendar/business-calendar.ts';
import { countedMonthHolding, dateInMonth, type MissingDate, type ResolvedStart } from './start-date.ts';

/** What `sd` and `cy` give, before any shifting. */
export type NominalDate = Day | MissingDate;

export interface Series {
  readonly start: ResolvedStart;
  readonly cycle: Cycle | undefined;
  readonly calendar: BusinessCalendar;
}

/** Later dates cannot be written. */
export const LAST_DAY = dayOf(9999, 12, 31);

/** Every length of month begins on every weekday within 40 years, even across a century with no leap day. */
export const MONTHS_OF_EVERY_SHAPE = 480;

export function cycleLength({ every, unit }: Cycle): {
  readonly count: number;
  readonly of: 'days' | 'months';
} {
  return {
    count: every * { day: 1, week: 7, month: 1, year: 12 }[unit],
    of: unit === 'day' || unit === 'week' ? 'days' : 'months',
  };
}

/** The dates of the series from `from` to `to`, in order. The cost does not grow with the series' age. */
export function* nominalDates(series: Series, from: Day, until: Day): Generator<NominalDate> {
  const { start, cycle, calendar } = series;
  const to = until < LAST_DAY ? until : LAST_DAY;
  if (!cycle) {
    const date = dateInMonth(start.form, start.month, calendar);
    if (lastOf(date) >= from && firstOf(date) <= to) yield date;
    return;
  }
  const { count, of } = cycleLength(cycle);
  if (of === 'months') {
    yield* everyMonths(series, count, from, to);
    return;
  }
  for (const date of monthsToFirstDate(series)) {
    if (firstOf(date) > to) return;
    if (typeof date === 'number') yield* everyDays(series, date, count, from, to);
    else if (date.days.last >= from) yield date;
  }
}

/** Where a cycle of days or weeks begins: a month that lacks the start date passes it to the next. */
export function* monthsToFirstDate({ start, calendar }: Series): Generator<NominalDate> {
  const { lastException } = calendar.openDays;
  const regularFrom =
    lastException === undefined
      ? start.month
      : Math.max(start.month, calendar.businessMonthHolding(lastException));
  for (let month = start.month; month <= regularFrom + MONTHS_OF_EVERY_SHAPE; month++) {
    const date = dateInMonth(start.form, month, calendar);
    yield date;
    if (typeof date === 'number') return;
  }
}

export function firstOf(date: NominalDate): Day {
  return typeof date === 'number' ? date : date.days.first;
}

function lastOf(date: NominalDate): Day {
  return typeof date === 'number' ? date : date.days.last;
}

function* everyMonths({ start, calendar }: Series, step: number, from: Day, to: Day): Generator<NominalDate> {
  const passed = countedMonthHolding(from, start.form.counting, calendar) - start.month;
  for (let month = addMonths(start.month, roundUp(passed, step)); ; month = addMonths(month, step)) {
    const date = dateInMonth(start.form, month, calendar);
    if (firstOf(date) > to) return;
    if (lastOf(date) >= from) yield date;
  }
}

function* everyDays(series: Series, first: Day, step: number, from: Day, to: Day): Generator<Day> {
  const { counting } = series.start.form;
  if (counting === 'open' || counting === 'closed') {
    yield* everyDaysInState(series.calendar, counting, first, step, from < first ? first : from, to);
  } else {
    for (let day = addDays(first, roundUp(from - first, step)); day <= to; day = addDays(day, step))
      yield day;
  }
}

function* everyDaysInState(
  calendar: BusinessCalendar,
  state: DayState,
  first: Day,
  step: number,
  from: Day,
  to: Day,
): Generator<Day> {
  const open = calendar.openDays.count(first, from);
  let passed = state === 'open' ? open : from - first - open;
  for (let day = from; day <= to; day++) {
    if (calendar.isOpen(day) === (state === 'open') && passed++ % step === 0) yield day;
  }
}

/** The first of 0, `step`, twice `step` and so on that is at least `count`. */
function roundUp(count: number, step: number): number {
  return Math.max(0, Math.ceil(count / step)) * step;
}
