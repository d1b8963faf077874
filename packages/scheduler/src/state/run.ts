import type {
  AttemptId,
  Day,
  Deadline,
  Instant,
  Macros,
  Message,
  MonitoringEnd,
  Priority,
  Retry,
  Status,
  UnitPath,
} from '@yakan/core-model';
import type { Launched } from '@yakan/protocol/agent/protocol.ts';
import type { Occurrence } from '../schedule/occurrences.ts';
import type { KnownOccurrence } from './occurrence-record.ts';

/** `@A100`: names one generation within its scheduler service. */
export type ExecId = string;

/** A unit within one generation. */
export interface UnitRef {
  readonly execId: ExecId;
  readonly path: UnitPath;
}

export type RegistrationMethod = 'immediate' | 'planned' | 'fixed';

/** One generation of a root jobnet: waiting for its time, running, or over. */
export interface Run {
  readonly execId: ExecId;
  readonly path: UnitPath;
  readonly method: RegistrationMethod;
  readonly registeredBy: string;
  /** That of its registrant. */
  readonly isServiceOwner?: boolean;
  readonly registeredAt: Instant;
  readonly executionDay: Day;
  /** The NNN of the registration number. Wait conditions and connectors pair runs by it. */
  readonly numberInDay: number;
  /** What the schedule rules said. Absent when an operator gave the time. */
  readonly occurrence?: Occurrence;
  /** The occurrence whose place a run takes that was registered by its date and time. */
  readonly standsFor?: KnownOccurrence;
  /** The starts that it was moved from. A saved file may still name it by one of them. */
  readonly formerStarts?: readonly { readonly at: Instant; readonly executionDay: Day }[];
  /** When it stops waiting to start (`cd`). */
  readonly expiresAt?: Instant;
  /** It is not caught up when its time passes while the service is down. */
  readonly skipIfMissed: boolean;
  /** Its time came while the service was up. */
  readonly wasDue?: boolean;
  /** Rises with each run that starts or is skipped. Absent until then. */
  readonly order?: number;
  readonly releaseId?: string;
  /** Given at registration. */
  readonly macros: Macros;
  /** Set by passing-information jobs; they outrank the others. */
  readonly passedMacros?: Macros;
  /** An operator stopped it: nothing more starts, and its jobnets end with this status. */
  readonly stopped?: 'kill' | 'interrupt';
  /** Present on a monitoring generation, which watches a start condition and runs no job itself. */
  readonly monitor?: Monitor;
  /** Present on an execution generation, which that start condition triggers. */
  readonly condition?: {
    readonly monitor: ExecId;
    /** By event job: those that have fired for it, and what they pass on. */
    readonly met: Readonly<Record<string, EventMacros | undefined>>;
    readonly isMet: boolean;
  };
  /** The root jobnet's own state, kept here so that runs are listed without loading their units. */
  readonly root: UnitRun;
}

/** `wc` and `wt`: how often a start condition may be met, and until when. */
export interface MonitoringRange {
  readonly count: number | 'unlimited';
  readonly until: MonitoringEnd;
}

export interface Monitor {
  readonly count: MonitoringRange['count'];
  readonly endsAt?: Instant;
  readonly fired: number;
  readonly watches: readonly AttemptId[];
}

/** Macro variables that came from events, each with the time of its event. */
export type EventMacros = Readonly<Record<string, { readonly value: string; readonly at: Instant }>>;

export interface UnitRun {
  readonly status: Status;
  /** A jobnet's own start time. On a root it is absent only when there is no plan. */
  readonly scheduledAt?: Instant;
  readonly startedAt?: Instant;
  readonly rerunAt?: Instant;
  readonly endedAt?: Instant;
  readonly code?: number;
  /** Why it has this status, where the status alone does not say. */
  readonly reason?: Message;
  /** Why a nested jobnet's own rules leave it out of this run. */
  readonly unscheduled?: Message;
  /** Why a nested jobnet's rules could not be worked out. It fails when reached: passing it over could skip real work. */
  readonly broken?: Message;
  /** The number of the jobnet's schedule rule that is in force. */
  readonly rule?: number;
  readonly deadlines?: Partial<Record<'start' | 'end', Instant>>;
  readonly delays?: readonly Delay[];
  readonly change?: TemporaryChange;
  /** The temporary changes as they were asked for, oldest first. */
  readonly changeLog?: readonly LoggedChange[];
  /** Every launch of a job, through retries and reruns, oldest first. */
  readonly attempts?: readonly Attempt[];
  /** Automatic retries since the last manual start. */
  readonly retries?: number;
  readonly retryAt?: Instant;
  readonly rerun?: RerunState;
  /** A jobnet is abnormal only because it owes units: nothing in it shows a failure. */
  readonly unfinished?: true;
  /** It shows an end, but what comes before it has yet to end (`pending`), or has not ended well (`missed`). */
  readonly turn?: 'pending' | 'missed';
  /** An operator gave it this status. */
  readonly relabelled?: { readonly was: Status; readonly at: Instant; readonly user?: string };
  /** An edit added it after the run had started. */
  readonly added?: true;
  /** Its `ty` code, once an edit has taken it out of the run. Its attempts stay readable. */
  readonly formerType?: string;
  /** Those that reached it, and for an event job its own. */
  readonly eventMacros?: EventMacros;
  /** Its wait condition has been met, so a rerun does not wait again. */
  readonly waitMet?: boolean;
  /** A remote jobnet that a rehearsal plays as an ordinary one. */
  readonly rehearsedHere?: boolean;
  /** The other end of a jobnet connector, once the two have met. */
  readonly connectedTo?: ExecId;
  /** What must change for it to be looked at again: unit paths, or the service. */
  readonly parkedOn?: readonly string[];
}

export type Delay = 'start' | 'end' | 'nested-start' | 'nested-end';

export interface RerunState {
  /** It starts whatever became of its predecessors. */
  readonly forced?: boolean;
  /** It had ended with a warning, which a bad end now shows as `-W` or `-WR`. */
  readonly afterWarning?: boolean;
  /** In place of the job's own automatic retry. */
  readonly retry?: Retry;
  /** How a recovery unit had ended, which it shows again unless it runs again. */
  readonly recovered?: Pick<UnitRun, 'status' | 'code' | 'reason' | 'startedAt' | 'endedAt'>;
}

/** What `ajsplan` has changed for one unit in one run. */
export interface TemporaryChange {
  readonly hold?: boolean;
  readonly cancelled?: boolean;
  /** The start before it was moved, for undoing the move. */
  readonly movedFrom?: { readonly at?: Instant; readonly executionDay: Day };
  readonly priority?: Priority;
  readonly startDeadline?: Deadline | 'none';
  readonly endDeadline?: Deadline | 'none';
  readonly expectedMinutes?: number | 'none';
  readonly synchronous?: boolean;
  /** In place of the rule's `wc` and `wt`. */
  readonly monitoring?: MonitoringRange | 'none';
  /** Wait targets switched on or off by hand. */
  readonly waits?: Readonly<Record<UnitPath, boolean>>;
}

/** A day with minutes from its midnight, which may pass 24:00. An absent part stays as it is. */
export interface PlanTime {
  readonly day?: Day;
  readonly minutes?: number;
}

export type StartChange =
  | {
      readonly kind: 'move';
      readonly to: PlanTime | 'now' | { readonly byMinutes: number };
      /** Bringing a root jobnet forward adds a run, unless it replaces the planned one. */
      readonly replace: boolean;
      readonly withNested: boolean;
    }
  /** A planned root jobnet's temporary changes go on to its next run, unless they are dropped. */
  | { readonly kind: 'cancel'; readonly dropChanges?: boolean }
  | { readonly kind: 'undo' };

/** One `ajsplan` request. */
export interface PlanChange extends Pick<
  TemporaryChange,
  'hold' | 'startDeadline' | 'endDeadline' | 'expectedMinutes' | 'synchronous' | 'monitoring'
> {
  readonly start?: StartChange;
  readonly priority?: Priority | 'none';
  readonly wait?: { readonly target: UnitPath; readonly enabled: boolean };
}

export interface LoggedChange {
  readonly at: Instant;
  readonly user: string;
  readonly change: PlanChange;
  /** The run as it was numbered then. A move renumbers it, and a cancelled run leaves its log to the next. */
  readonly askedOf?: Pick<Run, 'executionDay' | 'numberInDay'>;
}

export interface Attempt {
  readonly id: AttemptId;
  readonly jobNumber: number;
  /** As the job named it, until its placement names the execution agent. */
  readonly agent: string;
  /** Absent until it is placed. */
  readonly host?: string;
  /** The execution agent that relays a flexible job. */
  readonly relay?: string;
  /** Shared by the attempts of one broadcast: the ID of the first. */
  readonly broadcast?: AttemptId;
  readonly submittedAt: Instant;
  readonly startedAt?: Instant;
  readonly endedAt?: Instant;
  /** How the launch itself ended. An operator may have given the job another status. */
  readonly status?: Status;
  readonly code?: number;
  readonly reason?: Message;
  readonly macros?: Macros;
  /** As its agent reported it. Absent where no process was started. */
  readonly launched?: Launched;
  /** The job was given its status without this attempt, whose result is only recorded. */
  readonly overruled?: boolean;
}

/** A changed copy. On Node 20 a spread that adds members takes several times as long, and steps do little else. */
export function patched<Record extends object>(record: Record, patch: Partial<Record>): Record {
  return Object.assign({}, record, patch);
}

/** Whether the run has neither started nor been skipped. */
export function isPending(run: Run): boolean {
  return run.order === undefined;
}

export function rootRef(run: Run): UnitRef {
  return { execId: run.execId, path: run.path };
}

const NUMBERS_PER_LETTER = 9900;
const LETTERS = 26;

/** Counts `@A100` to `@A9999`, on to `@Z9999`, and then from `@1A100`. */
export function execIdOf(serial: number): ExecId {
  const block = Math.floor(serial / NUMBERS_PER_LETTER);
  const letter = String.fromCharCode('A'.charCodeAt(0) + (block % LETTERS));
  return `@${Math.floor(block / LETTERS) || ''}${letter}${100 + (serial % NUMBERS_PER_LETTER)}`;
}
