import type { ClockMinutes } from '../time/clock-minutes.ts';
import type { Day, Weekday } from '../time/day.ts';

/** What a start date counts: days of the calendar month, or (`+`), open (`*`) or closed (`@`) days of the business month. */
export type DayCounting = 'absolute' | 'relative' | 'open' | 'closed';

interface InMonth {
  /** Absent parts come from the registration date. */
  readonly year?: number;
  readonly month?: number;
}

/** `sd` */
export type StartDate =
  | { readonly kind: 'registration-day' }
  | (InMonth & { readonly kind: 'day'; readonly counting: DayCounting; readonly day: number })
  | (InMonth & { readonly kind: 'month-end'; readonly counting: DayCounting; readonly daysBefore: number })
  | (InMonth & {
      readonly kind: 'weekday';
      readonly counting: 'absolute' | 'relative';
      readonly weekday: Weekday;
      readonly nth?: number | 'last';
    });

/** `st`. A relative time counts from the base time. */
export interface StartTime {
  readonly relative: boolean;
  readonly minutes: ClockMinutes;
}

/** `cy` */
export interface Cycle {
  readonly every: number;
  readonly unit: 'day' | 'week' | 'month' | 'year';
}

/** `sh`: `be`, `af`, `ca` and `no`. */
export type Substitution = 'before' | 'after' | 'cancel' | 'run-anyway';

/** `cftd`. `limit` bounds only a count of open days. */
export interface DaysFromStart {
  readonly direction: 'before' | 'after';
  readonly counting: 'open' | 'all';
  readonly days: number;
  readonly limit: number;
}

/** `sy` and `ey`: a time of day, or minutes after the scheduled start of the root (`M`), the parent (`U`) or the jobnet itself (`C`). */
export interface Deadline {
  readonly from: 'midnight' | 'root' | 'parent' | 'self';
  readonly minutes: number;
}

/** `wt` */
export type MonitoringEnd =
  { readonly kind: 'unlimited' } | { readonly kind: 'time-of-day' | 'minutes'; readonly minutes: number };

export interface ScheduleRule {
  readonly number: number;
  readonly startDate: StartDate;
  readonly startTime: StartTime;
  readonly cycle?: Cycle;
  readonly substitution: Substitution;
  /** `shd` */
  readonly shiftDays: number;
  readonly daysFromStart?: DaysFromStart;
  readonly startDeadline?: Deadline;
  readonly endDeadline?: Deadline;
  /** `ln`: the parent's rule under which this one is in force. */
  readonly parentRule: number;
  /** `wc` and `wt`. Absent when the rule does not use the start condition. */
  readonly startCondition?: { readonly count: number | 'unlimited'; readonly until: MonitoringEnd };
}

export interface Schedule {
  /**
   * In order of number. A jobnet that has no `sd` gets rule 1 with `sd=en`, carrying its other
   * rule keys: a root follows it, and a nested jobnet that `followsParent` takes only its deadlines.
   * Empty when `undefined`.
   */
  readonly rules: readonly ScheduleRule[];
  /** `sd=0,ud` */
  readonly undefined: boolean;
  /** `de=y`, or neither `de` nor `sd`. It means nothing on a root jobnet. */
  readonly followsParent: boolean;
  /** `ed` */
  readonly expiresOn?: Day;
  /** `ejn` */
  readonly exclusiveJobnet?: string;
  /** `jc` */
  readonly calendarGroup?: string;
}
