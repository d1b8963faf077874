import type { Hold, Macros, Message, Priority, SHOWN_DETAILS, Status, UnitPath } from '@yakan/core-model';
import type { OutputStream } from '@yakan/protocol/agent/protocol.ts';
import type { AttemptSummary, Delay } from '@yakan/scheduler';

/** ISO 8601 in the service's zone. */
type Time = string;

export type Detail = (typeof SHOWN_DETAILS)[number];

export interface Listing {
  readonly now: Time;
  readonly zone: string;
  readonly generations: readonly ShownGeneration[];
}

export interface ShownGeneration {
  readonly service: string;
  readonly root: UnitPath;
  readonly planningGroup: UnitPath | null;
  /** This and the next two are null for a simulated run. */
  readonly execId: string | null;
  /** 1 is the latest to start, 0 the next, -1 the one after it. */
  readonly number: number | null;
  readonly registrationNumber: string | null;
  readonly executionDate: string | null;
  readonly method: 'immediate' | 'planned' | 'fixed' | 'simulated';
  readonly registeredBy: string;
  /** The time zone in which the registration's rules, dates and times are read. */
  readonly zone: string;
  readonly registeredAt: Time;
  readonly futureGenerations: number | null;
  readonly skipIfMissed: boolean;
  /** The range of a monitoring generation. A null end is no end. */
  readonly monitoring: { readonly endsAt: Time | null; readonly count: number | 'unlimited' } | null;
  readonly suspended: boolean;
  readonly releaseId: string | null;
  readonly macros: Macros;
  /** The period asked for, by this jobnet's base day and base time. */
  readonly period: { readonly from: Time; readonly to: Time } | null;
  /** Parents first, in the order of definition. */
  readonly units: readonly ShownUnit[];
}

export interface ShownUnit {
  readonly path: UnitPath;
  readonly type: string;
  /** 0 for the root jobnet. */
  readonly depth: number;
  readonly status: Status;
  readonly code: number | null;
  readonly reason: Message | null;
  readonly scheduledAt: Time | null;
  /** When a job was handed to its agent, not counting automatic retries. */
  readonly submittedAt: Time | null;
  readonly startedAt: Time | null;
  readonly rerunAt: Time | null;
  readonly endedAt: Time | null;
  readonly startDeadline: Time | null;
  readonly endDeadline: Time | null;
  readonly delays: readonly Delay[];
  /** Automatic retries since the last manual start, and when the next is due. */
  readonly retries: number;
  readonly retryAt: Time | null;
  /** Every launch through retries and reruns, oldest first. */
  readonly attempts: readonly ShownAttempt[];

  readonly waitsFor?: Message | null;
  readonly settings?: ShownSettings;
  /** A jobnet's next scheduled run, whichever generation is shown. */
  readonly next?: { readonly at: Time; readonly method: 'schedule' | 'plan' | 'shift' } | null;
  readonly connection?: ShownConnection | null;
  readonly wait?: ShownWait | null;
  /** The kept output of the last attempt. For a unit without one, names of files that do not exist. */
  readonly outputs?: Readonly<Record<OutputStream, string>> | null;
  /** Since registration. */
  readonly normalEnds?: number;
  /** The real times as far as they are known. Null times: it is not expected to run. */
  readonly estimate?: {
    readonly startAt: Time | null;
    readonly endAt: Time | null;
    readonly takesMs: number;
  };
  /** How long a rerun would take from the jobs that failed, and from their successors. */
  readonly rerunEstimate?: { readonly fromFailedMs: number; readonly fromNextMs: number };
}

export interface ShownAttempt extends AttemptSummary {
  readonly jobNumber: number;
  readonly submittedAt: Time;
  readonly macros: Macros;
}

export interface ShownSettings {
  readonly comment: string | null;
  readonly priority: Priority | null;
  readonly hold: Hold | null;
  /** An operator has set a hold, or released the defined one. */
  readonly temporaryHold: boolean | null;
  readonly retried: boolean;
}

/** The other end of a jobnet connector or of the jobnet that it is connected to. */
export interface ShownConnection {
  readonly path: UnitPath | null;
  readonly execId: string | null;
  /** Null within one service. */
  readonly host: string | null;
  readonly service: string | null;
  /** Null on the connector's side. */
  readonly synchronous: boolean | null;
}

export interface ShownWait {
  readonly met: boolean;
  readonly method: 'and' | 'or';
  readonly startWithoutGeneration: boolean;
  readonly startWhenUnmonitored: boolean;
  readonly onAbnormalExecution: 'start' | 'start-if-skipped' | 'wait';
  readonly targets: readonly {
    readonly path: UnitPath;
    readonly met: boolean;
    readonly manual: boolean;
    readonly execId: string | null;
    readonly status: Status | null;
    readonly comment: string | null;
  }[];
}
