import type { ClockMinutes } from '../time/clock-minutes.ts';
import type { EventLevel, ExtendedAttribute, JobPlatform, MqMessage, MsmqMessage } from './event-jobs.ts';
import type { FlowUnitBase, JobFiles } from './unit-base.ts';

export interface ActionJobBase extends FlowUnitBase {
  readonly platform: JobPlatform;
  /** `etm` */
  readonly timeoutMinutes?: number;
  /** `eu`, or else the first digit of the unit's mode. */
  readonly runAs: 'registrant' | 'owner';
  /** `jty=n` */
  readonly queueless: boolean;
}

export interface EventSendingJob extends ActionJobBase {
  readonly kind: 'event-sending-job';
  readonly eventId?: number;
  readonly host?: string;
  readonly message?: string;
  readonly level: EventLevel;
  readonly attributes: readonly ExtendedAttribute[];
  /** `evsrt=y`, with `evspl` and `evsrc`. */
  readonly arrivalCheck?: { readonly intervalSeconds: number; readonly count: number };
}

export interface MailRecipient {
  readonly field: 'to' | 'cc' | 'bcc';
  readonly address: string;
}

export interface MailSendingJob extends ActionJobBase {
  readonly kind: 'mail-sending-job';
  readonly recipients: readonly MailRecipient[];
  readonly profile?: string;
  readonly subject?: string;
  readonly body?: string;
  readonly bodyFile?: string;
  readonly attachments: readonly string[];
  readonly attachmentListFile?: string;
}

export type MailBuiltIn = Omit<MailSendingJob, keyof ActionJobBase>;

export function mailFiles({ bodyFile, attachmentListFile, attachments }: MailBuiltIn): JobFiles {
  return { inputs: [bodyFile, attachmentListFile, ...attachments], outputs: [] };
}

export interface MqSendingJob extends ActionJobBase, MqMessage {
  readonly kind: 'mq-sending-job';
  readonly queueManager?: string;
  readonly deadLetterQueue?: string;
  readonly persistent: boolean;
  readonly program?: string;
  readonly formatName?: string;
  readonly dataFile?: string;
  readonly retention?: number;
  readonly messagePriority?: number;
}

export interface MsmqSendingJob extends ActionJobBase, MsmqMessage {
  readonly kind: 'msmq-sending-job';
  readonly queueLabel?: string;
  /** `mslmt`, in seconds; -2 is MSMQ's LONG_LIVED and -1 its INFINITE. */
  readonly deliveryLimit: number;
  readonly retention?: number;
  readonly delivery?: 'express' | 'recoverable';
  readonly journal?: boolean;
  readonly deadLetter?: boolean;
  readonly messagePriority?: number;
  readonly bodyFile?: string;
  readonly bodyType?: string;
}

export interface StatusReportJob extends ActionJobBase {
  readonly kind: 'status-report-job';
  readonly reportedStatus?:
    'unknown' | 'normal' | 'warning' | 'minor' | 'major' | 'critical' | 'restricted' | 'testing' | 'disabled';
  readonly information?: string;
}

export type PowerTermination = 'monitored' | 'restrictive' | 'forced' | 'planned';

export interface LocalPowerJob extends ActionJobBase {
  readonly kind: 'local-power-job';
  readonly action: 'power-off' | 'restart' | 'shut-down';
  readonly termination: PowerTermination;
}

/** `pwrn` */
export type NextPowerOn =
  | { readonly kind: 'none' | 'as-set' }
  | { readonly kind: 'at'; readonly month?: number; readonly day?: number; readonly time: ClockMinutes };

export interface RemotePowerJob extends ActionJobBase {
  readonly kind: 'remote-power-job';
  readonly host?: string;
  readonly action: PowerTermination | 'power-on' | 'forced-stop';
  readonly nextPowerOn: NextPowerOn;
  readonly restarts: boolean;
  readonly waitsForPowerOff: boolean;
  readonly targetPlatform: JobPlatform;
}

export type ActionJob =
  | EventSendingJob
  | MailSendingJob
  | MqSendingJob
  | MsmqSendingJob
  | StatusReportJob
  | LocalPowerJob
  | RemotePowerJob;
