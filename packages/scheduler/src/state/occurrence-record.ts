import type { Day, Instant, UnitPath } from '@yakan/core-model';
import type { Occurrence } from '../schedule/timetable.ts';

/** What is needed to know an occurrence again once its rules or its calendar have been edited. */
export type KnownOccurrence = Pick<Occurrence, 'executionDay' | 'at' | 'rule' | 'origin'>;

/** An occurrence that has had its run, that the engine has skipped, or that an operator has cancelled. */
export interface SettledOccurrence extends KnownOccurrence {
  readonly fate: 'started' | 'skipped' | 'cancelled';
  /** The temporary changes of its run went on to the next, and come back if the cancellation is undone. */
  readonly changesCarried?: boolean;
}

export interface RecordedDay {
  readonly day: Day;
  readonly settled: readonly SettledOccurrence[];
  /** The day's other occurrences, so that none of them is taken for a settled one whose time was edited. */
  readonly open: readonly KnownOccurrence[];
  /** When the runs were due that started at a time which an operator gave. */
  readonly givenStarts: readonly Instant[];
}

/** What has become of a root jobnet's occurrences. It outlives generations, registrations and the definition. */
export interface OccurrenceRecord {
  readonly path: UnitPath;
  /** The days to come and the latest past ones, in order. */
  readonly days: readonly RecordedDay[];
  /** The first and last day of each earlier stretch on which the jobnet ran by its rules, in order. */
  readonly earlier: readonly (readonly [first: Day, last: Day])[];
}
