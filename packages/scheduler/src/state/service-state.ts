import type {
  AttemptId,
  Day,
  Instant,
  JobGroup,
  Jobnet,
  Message,
  PatternDialect,
  Priority,
  SchedulerEventClass,
  UnitPath,
} from '@yakan/core-model';
import type { SlurmTarget, Task } from '@yakan/protocol/agent/protocol.ts';
import type { OccurrenceRecord } from './occurrence-record.ts';
import type { QueueDestination, QueuedJob } from './queued-job.ts';
import type { Registration, Release } from './registration.ts';
import type { ExecId, Run, UnitRef, UnitRun } from './run.ts';
import type { Tally } from './tally.ts';
import type { TimerQueue } from './timer-queue.ts';

/** The settings that the engine's decisions depend on. */
export interface ServiceRules {
  readonly zone: string;
  /** Present only in a view that shows times in a caller's `zone`. */
  readonly serviceZone?: string;
  readonly scheduleHours: 24 | 48;
  /** What `cd=no` means. */
  readonly timeoutDays: 1 | 2 | 'unlimited';
  readonly defaultPriority: Priority;
  readonly hostName: string;
  /** The scheduler services that jobnet connectors can reach. */
  readonly services: readonly string[];
  readonly patternDialect?: PatternDialect;
  /** The JP1 events that the service issues of its own accord. */
  readonly issuedEvents?: readonly SchedulerEventClass[];
}

/** What a stopping service waits for: today's schedule, the running jobnets, or the running jobs. */
export type StopAfter = 'schedule' | 'jobnets' | 'jobs';

export interface ServiceControl {
  readonly running: boolean;
  readonly stopping?: { readonly after: StopAfter; readonly since: Instant };
  readonly suppressed: boolean;
  /** No start of the service lifts this suppression, since a boot script may be behind it. */
  readonly suppressedByRestore?: true;
  readonly startedAt?: Instant;
  /** A manager has begun its work and not ended it. */
  readonly hasManager?: true;
  /** `ajsstart -o` and `-t`: which runs of the day of `at` are left out. */
  readonly leftOut?: { readonly runs: 'overdue' | 'today'; readonly at: Instant };
  /** When the backup was taken that has just been restored. The first step after that clears it. */
  readonly backupAt?: Instant;
  /** That first step's time. What was due until then may have run before the restore. */
  readonly restoredAt?: Instant;
  readonly execIds: number;
  readonly runOrders: number;
  readonly attempts: number;
}

/** Where a job asks to run. The engine knows nothing of what the names stand for. */
export type Destination =
  /** An execution agent or a group of them (`ex`). */
  | { readonly kind: 'agent'; readonly name: string }
  /** An execution agent's host, for an event job: it takes no slot, and restrictions do not apply. */
  | { readonly kind: 'watcher'; readonly name: string }
  /** A host or a pool of them (`da`), perhaps by way of an execution agent or a group. */
  | { readonly kind: 'flexible'; readonly name: string; readonly relay?: string; readonly broadcast: boolean }
  | QueueDestination
  /** The event database, for a JP1 event reception job. The manager serves it, and no host hears of it. */
  | { readonly kind: 'events' }
  /** Another manager (`rh`). It is never placed on a host. */
  | { readonly kind: 'peer'; readonly name: string }
  /** The manager's own host, whatever restricts its agent: work that JP1 does in the manager. */
  | { readonly kind: 'manager' };

/** Where an attempt runs. It is decided once and never changed. */
export interface Placement {
  readonly host: string;
  /** The execution agent whose limit it counts against. */
  readonly agent: string;
  /** The execution agent that relays a flexible job. */
  readonly relay?: string;
  /** Shared by the attempts of one broadcast, which take one slot of their relay. */
  readonly broadcast?: AttemptId;
  readonly slurm?: SlurmTarget;
  /** How often the host had changed its spool by then. */
  readonly spoolChanges?: number;
  /** For `@SYSTEM`: the home whose agent that was. */
  readonly home?: string;
}

/** An attempt that its agent has not yet reported ended. */
export interface Dispatch extends UnitRef {
  readonly attemptId: AttemptId;
  /** Orders dispatches first in, first out. */
  readonly serial: number;
  readonly destination: Destination;
  /** It is held or waits for its time, and is not to be placed yet. */
  readonly deferred?: boolean;
  /** No host hears of it until it has one. */
  readonly placement?: Placement;
  readonly task: Task;
  readonly started: boolean;
  /** The sequence number of the last event that a repeating watch has reported, or that a reception job began after. */
  readonly fired?: number;
  /** How far a remote jobnet has come. Once it is over, it stays open only until the peer is cleaned up. */
  readonly remote?: { readonly execId?: ExecId; readonly interrupt?: boolean; readonly isOver?: boolean };
  /** Why it is to be killed. */
  readonly kill?: Message;
  /** Its host was given up on. It stays open only so that the host, should it return, is told to kill it. */
  readonly abandoned?: boolean;
}

export type UnitTimerKind =
  'start' | 'timeout' | 'start-deadline' | 'end-deadline' | 'expected-end' | 'interval' | 'monitoring-end';

/** The `path` of such a timer is the key of a queued job. */
export type QueueTimerKind = 'queued-start' | 'queued-timeout' | 'queued-expiry';

export type Timer = { readonly dueAt: Instant; readonly path: UnitPath } & (
  | { readonly kind: UnitTimerKind; readonly execId: ExecId }
  | { readonly kind: 'release' | QueueTimerKind; readonly execId?: undefined }
);

/** A running jobnet connector's request, kept by its target's service until the target has ended well. */
export interface ConnectorCall {
  readonly service: string;
  readonly connector: UnitRef;
  readonly target: UnitPath;
  readonly executionDay: Day;
  readonly numberInDay: number;
}

type Nested<Outer, Inner, Value> = Map<Outer, Map<Inner, Value>>;

/**
 * One scheduler service. `step` only reads it, and `applyChanges` alone writes it.
 *
 * History may hold millions of jobs, so the units of a run that has ended are here only while
 * somebody needs them. Reading those of a run that is not `loaded` throws `RunNotLoaded`; since a
 * step changes nothing, its caller loads the run and takes the step again.
 */
export interface ServiceState {
  readonly name: string;
  readonly rules: ServiceRules;
  definitions: JobGroup;
  control: ServiceControl;
  readonly registrations: Map<UnitPath, Registration>;
  readonly occurrenceRecords: Map<UnitPath, OccurrenceRecord>;
  readonly releases: Map<UnitPath, readonly Release[]>;
  readonly runs: Map<ExecId, Run>;
  /** The definition that a run started with. A run without one follows the current definition. */
  readonly keptDefinitions: Map<ExecId, Jobnet>;
  /** Only units that something has happened to. The root is in its `Run`. */
  readonly units: Nested<ExecId, UnitPath, UnitRun>;
  readonly dispatches: Map<AttemptId, Dispatch>;
  readonly queuedJobs: Map<string, QueuedJob>;
  readonly timers: Map<string, Timer>;
  /** By target, then by connector. */
  readonly calls: Nested<UnitPath, string, ConnectorCall>;

  // The rest is derived from the above, and is not stored.
  readonly loaded: Set<ExecId>;
  readonly runsByJobnet: Nested<UnitPath, ExecId, ExecId>;
  /** What `runsOf` last gave for a root jobnet, until one of its runs changes. */
  readonly runLists: Map<UnitPath, readonly Run[]>;
  readonly tallies: Nested<ExecId, UnitPath, Tally>;
  readonly parked: Nested<string, string, UnitRef>;
  readonly timerQueue: TimerQueue<Timer>;
}

export class RunNotLoaded extends Error {
  constructor(readonly execIds: readonly ExecId[]) {
    super(`The units of ${execIds.join(', ')} are not loaded.`);
  }
}

/** What units park on while the service lets nothing start. No unit path looks like it. */
export const SERVICE = 'service';

export function refKey({ execId, path }: UnitRef): string {
  return `${execId}:${path}`;
}

export function timerKey({ kind, execId, path }: Pick<Timer, 'kind' | 'execId' | 'path'>): string {
  return `${kind}:${execId ?? ''}:${path}`;
}

export function callKey({ service, connector }: Pick<ConnectorCall, 'service' | 'connector'>): string {
  return `${service}:${refKey(connector)}`;
}
