import type { ClockMinutes } from '../time/clock-minutes.ts';
import type { Day, Weekday } from '../time/day.ts';

export type DayState = 'open' | 'closed';

export type BaseDay =
  | { readonly kind: 'day'; readonly day: number }
  | { readonly kind: 'weekday'; readonly weekday: Weekday; readonly nth: number };

/** What one job group says itself. Whatever is absent is inherited. */
export interface GroupCalendar {
  readonly dates: ReadonlyMap<Day, DayState>;
  readonly weekdays: Readonly<Partial<Record<Weekday, DayState>>>;
  /** `sdd` */
  readonly baseDay?: BaseDay;
  /** `md`: whether a business month is named after the month it starts in, or the next. */
  readonly baseMonth?: 'this' | 'next';
  /** `stt` */
  readonly baseTime?: ClockMinutes;
}
