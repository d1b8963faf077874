import type { Message, Status, UnitPath } from '@yakan/core-model';
import type { ExecId } from '../state/run.ts';
import type { Cause } from '../summary/cause.ts';

// Users' scripts read these forms: members may be added, and are never removed or renamed.

export type Verdict =
  // No run is to be had
  | 'not-scheduled'
  | 'not-registered'
  | 'unplanned'
  // A run is to come, or under way
  | 'planned'
  | 'not-expected'
  | 'waiting'
  | 'running'
  // A run is over, or went without the unit
  | 'ran'
  | 'not-executed'
  | 'left-out'
  | 'skipped'
  | 'cancelled'
  | 'moved'
  | 'no-record';

/** What became of the unit in one run, or why there is none. */
export interface Finding {
  readonly verdict: Verdict;
  readonly execId: ExecId | null;
  readonly status: Status | null;
  readonly answer: Message;
  /** From the unit itself to the root cause. Empty when there is no generation to look into. */
  readonly causes: readonly Cause[];
}

export interface Explanation {
  readonly path: UnitPath;
  /** The execution date. */
  readonly date: string;
  /** One for each run of the day, and never none. */
  readonly findings: readonly Finding[];
}
