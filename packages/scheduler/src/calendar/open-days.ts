import { addDays, type Day, type DayState, type GroupCalendar, type UnitPath } from '@yakan/core-model';
import { ownEntry } from './schedule-choices.ts';

export interface PlacedCalendar {
  readonly group: UnitPath;
  readonly calendar: GroupCalendar;
}

/** The state of a day, and what decided it. A day that no group mentions is open. */
export type DayDecision =
  | { readonly state: DayState; readonly entry: 'date' | 'weekday'; readonly group: UnitPath }
  | { readonly state: 'open'; readonly entry: 'none' };

/** `layers` runs from the nearest group up to `/`. */
export function decideDay(layers: readonly PlacedCalendar[], day: Day): DayDecision {
  for (const { group, calendar } of layers) {
    const own = ownEntry(calendar, day);
    if (own) return { ...own, group };
  }
  return { state: 'open', entry: 'none' };
}

const NO_DATES: GroupCalendar['dates'] = new Map();

/** The decisions flattened into a weekly pattern and its exceptions, so that decades are counted at once. */
export class OpenDays {
  /** The last day that departs from the weekly pattern. */
  readonly lastException: Day | undefined;
  /** By day modulo 7. */
  private readonly week: readonly boolean[];
  private readonly exceptions: ReadonlySet<Day>;
  /** The exceptions in order, each with the open days gained by it and all before it. */
  private readonly gains: readonly { readonly day: Day; readonly gained: number }[];

  constructor(layers: readonly PlacedCalendar[]) {
    const weekly = layers.map((layer) => ({ ...layer, calendar: { ...layer.calendar, dates: NO_DATES } }));
    this.week = Array.from({ length: 7 }, (_, day) => decideDay(weekly, day as Day).state === 'open');
    this.exceptions = new Set(
      layers
        .flatMap(({ calendar }) => [...calendar.dates.keys()])
        .filter((day) => (decideDay(layers, day).state === 'open') !== this.isUsuallyOpen(day))
        .sort((a, b) => a - b),
    );
    let gained = 0;
    this.gains = [...this.exceptions].map((day) => ({ day, gained: (gained += this.has(day) ? 1 : -1) }));
    this.lastException = this.gains.at(-1)?.day;
  }

  has(day: Day): boolean {
    return this.isUsuallyOpen(day) !== this.exceptions.has(day);
  }

  /** The open days from `from` up to, and not including, `until`. */
  count(from: Day, until: Day): number {
    const weeks = Math.floor((until - from) / 7);
    let count = weeks * this.week.filter(Boolean).length;
    for (let day = addDays(from, weeks * 7); day < until; day++) if (this.isUsuallyOpen(day)) count++;
    return count + this.gainedBefore(until) - this.gainedBefore(from);
  }

  hasAnyFrom(from: Day): boolean {
    return this.week.includes(true) || (this.lastException !== undefined && this.lastException >= from);
  }

  /** By the weekday entries alone. */
  isUsuallyOpen(day: Day): boolean {
    return this.week[((day % 7) + 7) % 7] === true;
  }

  private gainedBefore(day: Day): number {
    let low = 0;
    let high = this.gains.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.gains[middle]?.day ?? day) < day) low = middle + 1;
      else high = middle;
    }
    return low === 0 ? 0 : (this.gains[low - 1]?.gained ?? 0);
  }
}
