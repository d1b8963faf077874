/**
 * What a manager and an agent say to each other. The agent makes every request, as a POST of JSON
 * with a bearer token, and may repeat any but its joining at any time.
 *
 * The manager is the authority on what should run, and the agent's disk on what has run. A poll
 * says which attempts the agent holds, and is answered with the difference, so a lost message is
 * repaired by the next poll. A report is acknowledged only after its commit; until then the agent
 * keeps it. The agent claims an attempt on disk before starting it and remembers the claim after
 * the acknowledgement, so a repeated dispatch starts nothing.
 *
 * The token says which host is asking, and a host hears and is believed only about the attempts that
 * were placed on it. A host other than the manager's uploads an attempt's output before it reports
 * the end, so an acknowledged end means complete output.
 */
import type {
  ActionJobBase,
  AttemptId,
  Command,
  DiskSpace,
  EventSendingTask,
  Extraction,
  HttpJob,
  Instant,
  Jp1User,
  Macros,
  MailSendingJob,
  Message,
  Priority,
  TransferFile,
} from '@yakan/core-model';
import type { KeptOutputOrder, OutputSizes } from './kept-outputs.ts';
import type { BlindWatch, EventFacts, FiredReport, WatchTask } from './watches.ts';

export const AGENT_POLL_ROUTE = '/agent/v1/poll';
export const AGENT_REPORT_ROUTE = '/agent/v1/reports';
export const AGENT_OUTPUT_ROUTE = '/agent/v1/output';
export const AGENT_PRECHECK_ROUTE = '/agent/v1/precheck';
export const AGENT_JOIN_ROUTE = '/agent/v1/join';
export const AGENT_LEAVE_ROUTE = '/agent/v1/leave';

/** The manager answers a poll within this time, with nothing if need be. */
export const POLL_HOLD_MS = 25_000;

export type { Jp1User };

export type HttpBuiltIn = Pick<
  HttpJob,
  | 'kind'
  | 'connectionFile'
  | 'method'
  | 'request'
  | 'statusFile'
  | 'headerFile'
  | 'bodyFile'
  | 'bodyWithHeader'
  | 'codeMappings'
>;

export type MailBuiltIn = Omit<MailSendingJob, keyof ActionJobBase>;

/** A job whose program is Yakan's own, with its part of the definition. */
export type BuiltIn = HttpBuiltIn | MailBuiltIn;

/** Where in a Slurm cluster a job runs, in place of the agent's own host. */
export interface SlurmTarget {
  readonly partition: string;
  /** A folder that the agent's host shares with the nodes. Absent: the home of the job's user. */
  readonly folder?: string;
  /** Further options of sbatch. */
  readonly options: readonly string[];
}

export interface ProcessTask {
  readonly kind: 'process';
  /** A UNIX job goes through the user's shell; a PC job's executable is run directly. */
  readonly platform: 'unix' | 'pc';
  readonly command: Command;
  /** Runs in place of the command's text and script. The rest of the task applies as to any job. */
  readonly builtIn?: BuiltIn;
  /** To be fetched from the manager before it starts. Absent where there are none. */
  readonly transfers?: readonly TransferFile[];
  readonly priority: Priority;
  readonly user: Jp1User;
  /** `un` */
  readonly osUser?: string;
  /** In place of the user's own. */
  readonly shell?: string;
  readonly slurm?: SlurmTarget;
  /** The file of `jd=mdf` or `jd=exf`. */
  readonly judgmentFile?: string;
  /** AJSJOBNAME and its kin. The job's own `ev` and `env` outrank them. */
  readonly variables: Readonly<Record<string, string>>;
  readonly macros: Macros;
}

/** A judgment job's look at a file. It exits 0 and reports `file`. */
export interface FileTestTask {
  readonly kind: 'file-test';
  readonly file: string;
  readonly user: Jp1User;
  readonly macros: Macros;
}

/** A passing-information job's search of an earlier attempt's standard output. It reports `macros`. */
export interface ExtractionTask {
  readonly kind: 'extraction';
  readonly source: AttemptId;
  readonly extractions: readonly Extraction[];
}

/** The manager carries it out itself, on a peer. No agent is given one. */
export interface RemoteJobnetTask {
  readonly kind: 'remote-jobnet';
  readonly user: Jp1User;
  readonly macros: Macros;
}

export type Task =
  RemoteJobnetTask | EventSendingTask | ProcessTask | WatchTask | FileTestTask | ExtractionTask;

/** Whether it counts against the limit of its execution agent. */
export function takesSlot(task: Task): boolean {
  return task.kind === 'process' && !task.slurm;
}

export type Outcome =
  | {
      readonly kind: 'exited';
      readonly code: number;
      /** What the code alone does not say, such as that 127 means the script is missing. */
      readonly reason?: Message;
      readonly file?: { readonly exists: boolean; readonly updated: boolean };
      readonly macros?: Macros;
      readonly facts?: EventFacts;
    }
  /** No process was launched. */
  | { readonly kind: 'failed'; readonly reason: Message }
  /** Ended, or taken off the queue, at the manager's request. With a reason, Slurm did it. */
  | { readonly kind: 'killed'; readonly reason?: Message }
  /** It may have run, and how it ended cannot be known. */
  | { readonly kind: 'lost'; readonly reason: Message };

/** What a job was really started as. It is for people to read, and is never run. */
export interface Launched {
  /** With macro variables filled in. A long one is cut. */
  readonly command: string;
  /** The OS user. */
  readonly user: string;
  readonly folder: string;
}

/** An `ended` report stands alone: its `started` one may never be sent. */
export type Report =
  | FiredReport
  | {
      readonly kind: 'started';
      readonly attemptId: AttemptId;
      readonly startedAt: Instant;
      readonly launched?: Launched;
    }
  | {
      readonly kind: 'ended';
      readonly attemptId: AttemptId;
      readonly startedAt?: Instant;
      readonly launched?: Launched;
      readonly endedAt: Instant;
      readonly outcome: Outcome;
      /** It tells output that has gone missing from output that never was. */
      readonly written?: OutputSizes;
    };

/** An execution agent as its host sees it: a queue, of which so many jobs may run at once. */
export interface Lane {
  readonly agent: string;
  readonly maxJobs: number;
}

/** Tells apart processes that present one credential. The local agent has no need of it. */
export interface AgentIdentity {
  /** New at each start. */
  readonly process: string;
  /** The same for as long as the claims on its disk are the same ones. */
  readonly spool: string;
}

export interface PollRequest {
  readonly identity?: AgentIdentity;
  /** Every attempt that is queued, running, or ended and not yet acknowledged. */
  readonly holding: readonly AttemptId[];
  /** Those of them that the agent has been told to kill. */
  readonly killing: readonly AttemptId[];
  /** The limits as last told. The poll is answered at once when they are absent, or should be others. */
  readonly lanes?: readonly Lane[];
  /** By the agent's clock. It only serves to find a clock that is wrong. */
  readonly sentAt?: Instant;
  /** It answers pre-checks. An agent that does not say so is given none. */
  readonly takesPrechecks?: boolean;
  /** Those that hold its spool and its jobs' output. The local agent's are the manager's own. */
  readonly disks?: readonly DiskSpace[];
  /** All that are blind now. The agent polls anew when one is added or taken away. */
  readonly blind?: readonly BlindWatch[];
}

export interface Seat {
  readonly attemptId: AttemptId;
  /** Names its lane. */
  readonly agent: string;
}

export interface Assignment extends Seat {
  readonly task: Task;
  /** It has started, or may have on another spool. An agent that has no record of it reports it lost, and starts nothing. */
  readonly started: boolean;
}

export interface PollResponse {
  readonly lanes: readonly Lane[];
  /** For a poll without lanes: where the attempts that it holds belong, which a restarted agent does not know. */
  readonly seats: readonly Seat[];
  /** Open attempts that the agent does not hold, oldest first. */
  readonly assignments: readonly Assignment[];
  /** May name an attempt of `assignments`, which is then reported killed without being started. */
  readonly kill: readonly AttemptId[];
  /** Each is handed over once. Nothing is stored of it, and the manager gives up on an answer that does not come. */
  readonly prechecks?: readonly PrecheckOrder[];
  /** Only for the agent of another manager's home. They are handed over like pre-checks. */
  readonly keptOutputs?: readonly KeptOutputOrder[];
}

/** Asks whether tasks could be started. The agent starts none of them, and changes nothing on its disk. */
export interface PrecheckOrder {
  readonly id: string;
  readonly tasks: readonly Task[];
}

export const PRECHECK_FAULT_KINDS = ['user', 'permission', 'detail', 'undecided'] as const;

/** The first thing that stands in a task's way. `undecided` is one that a run may well not meet. */
export interface PrecheckFault {
  readonly kind: (typeof PRECHECK_FAULT_KINDS)[number];
  readonly reason: Message;
}

export interface PrecheckAnswer {
  readonly id: string;
  /** One for each task, in order. */
  readonly faults: readonly (PrecheckFault | null)[];
}

export interface ReportRequest {
  readonly reports: readonly Report[];
}

export interface ReportResponse {
  /** Repeating watches whose events were taken, but have so many runs waiting that they should send no more yet. */
  readonly full: readonly AttemptId[];
}

export type OutputStream = 'stdout' | 'stderr';

export const OUTPUT_PIECE_BYTES = 512 * 1024;

export interface OutputRequest {
  readonly attemptId: AttemptId;
  readonly stream: OutputStream;
  readonly offset: number;
  readonly base64: string;
  /** The stream ends with this piece, and is on the manager's disk before the answer. */
  readonly last: boolean;
  /** What the job wrote after this piece was dropped. */
  readonly truncated?: boolean;
}

export interface OutputResponse {
  /** How much the manager has, which is where to go on. `null` if the attempt is not open on this host. */
  readonly size: number | null;
}

export interface JoinRequest {
  /** What the machine calls itself. In a pool it becomes part of the member's name, for operators to know it by. */
  readonly machine?: string;
}

/** The answer to a one-time token, or to a pool's. */
export interface JoinResponse {
  readonly host: string;
  readonly credential: string;
}

export function sameLanes(told: readonly Lane[] | undefined, lanes: readonly Lane[]): boolean {
  return (
    told?.length === lanes.length &&
    lanes.every(({ agent, maxJobs }, at) => told[at]?.agent === agent && told[at].maxJobs === maxJobs)
  );
}

/** Where an attempt's output is kept, within the output folder. A stream that got nothing may have no file. */
export function outputFileName(attemptId: AttemptId, stream: OutputStream): string {
  return `${attemptId}.${stream === 'stdout' ? 'std' : 'err'}`;
}
