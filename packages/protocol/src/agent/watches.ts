import type {
  AttemptId,
  EventJobBase,
  EventReceptionJob,
  FileMonitoringJob,
  Instant,
  LogMonitoringJob,
  Macros,
  MailReceptionJob,
  Message,
  PatternDialect,
} from '@yakan/core-model';
import type { Jp1User } from './protocol.ts';

type Conditions<Job> = Omit<Job, keyof EventJobBase>;

/** What an event job waits for: its own keys, whose texts may hold macro variables. */
export type Watch =
  | Conditions<FileMonitoringJob>
  | Conditions<LogMonitoringJob>
  | Conditions<MailReceptionJob>
  | Conditions<EventReceptionJob>;

/**
 * A watch takes no job slot. One that does not repeat ends at its first event, as `exited` with the
 * event's `facts` and a code of `EVENT_CODES`. One that repeats, in a start condition, reports each
 * event as `fired` until it is killed. Either kind ends with a code of 20 or more if it cannot go on.
 */
export interface WatchTask {
  readonly kind: 'watch';
  readonly watch: Watch;
  readonly repeats: boolean;
  /** When the manager began the watch. */
  readonly since: Instant;
  /** How its patterns are written, where the site has chosen. */
  readonly dialect?: PatternDialect;
  /** Who registered the run. The watch sees files as the OS user that this one is mapped to. */
  readonly user: Jp1User;
  readonly macros: Macros;
}

/** The passing information of an event, by JP1's names: `FLFNAME`, `EVMSG`, `EV:NAME`. */
export type EventFacts = Readonly<Record<string, string>>;

/** Sent in order. `sequence` rises with each event of the attempt, so a repeat is recognised. */
export interface FiredReport {
  readonly kind: 'fired';
  readonly attemptId: AttemptId;
  readonly sequence: number;
  readonly facts: EventFacts;
}

/** Where an agent tells what a watch has missed. */
export const AGENT_LOSS_ROUTE = '/agent/v1/losses';

/** An event job goes by the ID of its attempt. A log file trap's `name` is the one that `jevlogstat` shows. */
export type WatchName =
  | { readonly kind: 'job'; readonly id: AttemptId }
  | { readonly kind: 'trap'; readonly id: string; readonly name: string };

/** A watch that cannot see all that it should, for now. */
export interface BlindWatch {
  readonly watch: WatchName;
  readonly reason: Message;
}

/** Something that a watch may have missed for good. The ID makes a resend harmless. */
export interface Loss {
  readonly id: string;
  readonly reason: Message;
}

export interface LossRequest {
  readonly watch: WatchName;
  readonly losses: readonly Loss[];
}

/** JP1's return codes for event jobs. Those of 20 and more are abnormal ends. */
export const EVENT_CODES = {
  fired: 0,
  messageMatched: 1,
  detailMatched: 2,
  messageDiffered: 3,
  detailDiffered: 4,
  factsTooLarge: 5,
  timedOutNormal: 7,
  timedOutWarning: 12,
  notMet: 16,
  timedOutKilled: 17,
  killed: 18,
  /** Alone, or added to one of the four codes for the message and the detail. */
  abnormal: 20,
  timedOutAbnormal: 25,
  communicationError: 50,
  inaccessible: 55,
  ioError: 64,
  badParameter: 90,
  itemMissing: 91,
} as const;
