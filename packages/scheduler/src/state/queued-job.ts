import type { AttemptId, Instant, Message, Priority, Status } from '@yakan/core-model';
import type { UnitRef } from './run.ts';

/** A named queue, or with `ofAgent` the one that each execution agent has of its own. */
export interface QueueDestination {
  readonly kind: 'queue';
  readonly name: string;
  readonly ofAgent?: boolean;
  /** `qm` */
  readonly host?: string;
  /** One job at a time holds it, from its placement until its end. */
  readonly resource?: string;
  readonly priority: Priority;
  /** Orders the jobs of different scheduler services, also after a restart. */
  readonly queuedAt: Instant;
}

/** What a warm start does with a submit job that is still in its queue. */
export type RestartAction = 'keep' | 'hold' | 'discard';

/** A submit job, or one attempt of a QUEUE job, as the jpq commands know it. */
export interface QueuedJob {
  readonly number: number;
  readonly attemptId: AttemptId;
  readonly name: string;
  /** The JP1 user that it runs for. */
  readonly owner: string;
  readonly destination: QueueDestination;
  /** Absent for a submit job. */
  readonly unit?: UnitRef;
  readonly held?: boolean;
  /** Absent once the time has come. */
  readonly notBefore?: Instant;
  readonly timeoutMinutes?: number;
  readonly timedOut?: boolean;
  readonly onRestart?: RestartAction;
  /** The execution agent that it was placed on. */
  readonly agent?: string;
  readonly startedAt?: Instant;
  readonly end?: {
    readonly at: Instant;
    readonly status: Status;
    readonly code?: number;
    readonly reason?: Message;
  };
}

/** It stands where a run's execution ID would for a submit job, so it looks like none. */
export function queuedJobKey(number: number): string {
  return `#${number}`;
}
