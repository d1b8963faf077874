import type { Day, Instant, JobGroup, UnitPath } from '@yakan/core-model';

/** A root jobnet with all that its dates depend on. */
export interface Timetable {
  readonly root: JobGroup;
  readonly path: UnitPath;
  /** It fills in what `sd` leaves out. It does not hide the dates before it. */
  readonly registeredOn: Day;
  readonly zone: string;
  /** The length of a root jobnet's execution day. */
  readonly hours: 24 | 48;
}

/** One scheduled run of a root jobnet. */
export interface Occurrence {
  readonly executionDay: Day;
  /** The date after `sh` and `cftd`, to which the start time was added. */
  readonly ruleDay: Day;
  readonly at: Instant;
  readonly rule: number;
  /** Whether closed-day substitution moved it. */
  readonly shifted: boolean;
  /** Which of its rule's dates it comes from, in words that no edit of a calendar or a start time changes. */
  readonly origin?: string;
}
