import type { FlowUnitBase } from './unit-base.ts';

/** The severity of a JP1 event. */
export type EventLevel =
  'emergency' | 'alert' | 'critical' | 'error' | 'warning' | 'notice' | 'information' | 'debug';

/** `pfm` */
export type JobPlatform = 'windows' | 'unix';

/** `evwfr`, where the value is a pattern, and `evsfr`. */
export interface ExtendedAttribute {
  readonly name: string;
  readonly value: string;
}

export interface EventJobBase extends FlowUnitBase {
  /** `jpoif`: the facts of the event that successors get as macro variables, written `AJS2NAME`. */
  readonly passes: readonly { readonly macro: string; readonly item: string }[];
  /** `etm` */
  readonly timeoutMinutes?: number;
  /** `ets` */
  readonly onTimeout: 'killed' | 'normal' | 'warning' | 'abnormal';
}

/** `evtmc`: the end status, given always or when a part of the event equals the content of a file. */
export interface EventOutcome {
  readonly status: 'normal' | 'abnormal';
  readonly when?: { readonly part: 'message' | 'detail'; readonly equalsFile: string };
}

/** Every filter that is present must match. Names, the message and the detail are patterns. */
export interface EventReceptionJob extends EventJobBase {
  readonly kind: 'event-reception-job';
  readonly eventId?: { readonly basic: number; readonly extended: number };
  readonly user?: string;
  readonly group?: string;
  readonly host?: string;
  readonly address?: string;
  readonly message?: string;
  readonly detail?: string;
  readonly levels?: readonly EventLevel[];
  readonly attributes: readonly ExtendedAttribute[];
  readonly userId?: number;
  readonly groupId?: number;
  readonly processId?: number;
  readonly outcome: EventOutcome;
  /** `evesc`; 0 when earlier events do not count. */
  readonly lookBackMinutes: number;
}

export interface FileMonitoringJob extends EventJobBase {
  readonly kind: 'file-monitoring-job';
  readonly file?: string;
  readonly changes: readonly ('created' | 'deleted' | 'resized' | 'modified')[];
  readonly intervalSeconds: number;
  /** `flco` */
  readonly acceptsExisting: boolean;
}

export interface IntervalJob extends EventJobBase {
  readonly kind: 'interval-job';
  readonly minutes: number;
  /** `etn` */
  readonly firesAtOnce: boolean;
}

/** One `lftpd` or `lfmks` line: all its patterns must hold. Several lines are alternatives. */
export type LogFilter = readonly { readonly pattern: string; readonly negated: boolean }[];

export type LogRecordFormat =
  | { readonly kind: 'delimited'; readonly delimiter: string }
  | { readonly kind: 'fixed'; readonly bytes: number };

export interface LogMonitoringJob extends EventJobBase {
  readonly kind: 'log-monitoring-job';
  readonly files: readonly string[];
  readonly traps: readonly LogFilter[];
  /** `lfmks` */
  readonly exclusions: readonly LogFilter[];
  /** `lfdft`: `s`, `s2`, `w1` and `w2`. */
  readonly fileFormat: 'sequential' | 'rotated' | 'overwritten' | 'truncated';
  readonly record: LogRecordFormat;
  readonly header?: { readonly size: number; readonly unit: 'lines' | 'bytes' };
  readonly intervalSeconds: number;
  readonly maxEventBytes: number;
  /** `lfsrc` */
  readonly readsFromTop: boolean;
  /** `lfcre` */
  readonly failsWithoutFile: boolean;
}

export interface MailReceptionJob extends EventJobBase {
  readonly kind: 'mail-reception-job';
  readonly platform: JobPlatform;
  readonly profile?: string;
  readonly senders: readonly string[];
  readonly subjects: readonly string[];
  readonly bodies: readonly string[];
  readonly keepsMail: boolean;
  readonly mailListFile?: string;
  readonly bodyFile?: string;
  readonly attachmentFolder?: string;
  readonly attachmentListFile?: string;
}

/** What names a message in a TP1/Message Queue or MQSeries queue. */
export interface MqMessage {
  readonly queue?: string;
  readonly modelQueue?: string;
  readonly correlationId?: string;
  readonly messageId?: string;
}

export interface MqReceptionJob extends EventJobBase, MqMessage {
  readonly kind: 'mq-reception-job';
  readonly messageFile?: string;
}

export interface MsmqMessage {
  readonly queuePath?: string;
  readonly correlationId?: string;
  readonly label?: string;
  readonly applicationInformation?: number;
}

export interface MsmqReceptionJob extends EventJobBase, MsmqMessage {
  readonly kind: 'msmq-reception-job';
  readonly messageFile?: string;
}

/** With `matches` false, everything but the value matches. */
export interface WindowsLogFilter<T> {
  readonly value: T;
  readonly matches: boolean;
}

export interface WindowsLogJob extends EventJobBase {
  readonly kind: 'windows-log-job';
  readonly log: 'system' | 'security' | 'application' | 'dns' | 'directory' | 'file-replication' | 'other';
  /** `ntolg` */
  readonly otherLog?: string;
  readonly eventTypes: readonly (
    'verbose' | 'information' | 'warning' | 'error' | 'audit-success' | 'critical' | 'audit-failure'
  )[];
  readonly eventSource?: WindowsLogFilter<string>;
  readonly category?: WindowsLogFilter<string>;
  readonly eventId?: WindowsLogFilter<number>;
  readonly description?: string;
}

export type EventJob =
  | EventReceptionJob
  | FileMonitoringJob
  | IntervalJob
  | LogMonitoringJob
  | MailReceptionJob
  | MqReceptionJob
  | MsmqReceptionJob
  | WindowsLogJob;
