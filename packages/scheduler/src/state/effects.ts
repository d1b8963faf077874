import type { AttemptId, Day, Instant, Message, NewEvent, Status, UnitPath } from '@yakan/core-model';
import type { ExecId, Run, UnitRef } from './run.ts';
import type { ConnectorCall } from './service-state.ts';

/** The scheduler log's entry types and message IDs, by occasion. */
export const LOG_TYPES = {
  'service-started': ['A001', 'KAVS0200-I'],
  'service-stopped': ['A002', 'KAVS0201-I'],
  'manager-lost': ['A003', 'KAVS0204-E'],
  'logging-started': ['A011', 'KAVS0220-I'],
  'logging-ended': ['A012', 'KAVS0221-I'],
  'sign-in-refused': ['A013', 'KAVS1009-W'],
  'jobnet-started': ['N001', 'KAVS0260-I'],
  'jobnet-normal': ['N002', 'KAVS0261-I'],
  'jobnet-abnormal': ['N003', 'KAVS0262-E'],
  'jobnet-warning': ['N004', 'KAVS0268-W'],
  'jobnet-held': ['N005', 'KAVS0270-I'],
  'jobnet-shutdown': ['N006', 'KAVS0272-E'],
  'jobnet-start-delayed': ['N008', 'KAVS0275-I'],
  'jobnet-end-delayed': ['N009', 'KAVS0276-I'],
  'jobnet-queued': ['N010', 'KAVS0277-I'],
  'monitoring-started': ['N011', 'KAVS0240-I'],
  'monitoring-ended': ['N012', 'KAVS0241-I'],
  'jobnet-skipped': ['N013', 'KAVS0279-E'],
  'registrations-erased': ['N014', 'KAVS0267-I'],
  'monitoring-queued': ['N015', 'KAVS1420-I'],
  'job-started': ['J001', 'KAVS0263-I'],
  'job-normal': ['J002', 'KAVS0264-I'],
  'job-abnormal': ['J003', 'KAVS0265-E'],
  'job-warning': ['J004', 'KAVS0269-W'],
  'job-held': ['J005', 'KAVS0271-I'],
  'job-end-delayed': ['J008', 'KAVS0248-I'],
  // JP1 is not known to log these, so the types and IDs are Yakan's own.
  'jobnet-unplanned': ['Y001', 'KAVS9951-W'],
  'jobnet-cancelled': ['Y002', 'KAVS9952-I'],
  'jobnet-released': ['Y003', 'KAVS9953-I'],
  'job-retried': ['Y004', 'KAVS9954-I'],
  'monitoring-closed': ['Y005', 'KAVS9955-E'],
  // JP1 has these messages, and their types are not known.
  'jobnet-wait-met': ['Y006', 'KAVS4955-I'],
  'job-wait-met': ['Y007', 'KAVS4956-I'],
} as const satisfies Record<string, readonly [type: string, messageId: string]>;

export type Occasion = keyof typeof LOG_TYPES;

export interface LogEntry {
  readonly occasion: Occasion;
  readonly at: Instant;
  readonly path?: UnitPath;
  readonly execId?: ExecId;
  readonly executionDay?: Day;
  readonly status?: Status;
  readonly code?: number;
  readonly agent?: string;
  readonly jobNumber?: number;
  readonly reason?: Message;
  /** A jobnet's abnormal end follows from that of a unit inside it. */
  readonly inherited?: true;
  /** How long a unit that ended normally took. */
  readonly tookMs?: number;
}

/** What a connector's target makes of its call. */
export type ConnectorAnswer =
  /** Without an ID where retention has deleted the run. */
  | { readonly kind: 'run'; readonly execId?: ExecId; readonly status: Status }
  | { readonly kind: 'unregistered' | 'no-run' }
  | { readonly kind: 'invalid'; readonly reason: Message };

/** Between scheduler services, or from one to itself. Delivered once each, in order. */
export type ServiceMessage =
  | { readonly kind: 'call' | 'hang-up'; readonly call: ConnectorCall }
  | { readonly kind: 'answer'; readonly connector: UnitRef; readonly answer: ConnectorAnswer };

/** What a step asks of the world, beside the dispatches and timers among its changes. */
export type Effect =
  /** `attempts` is the service's count at that moment. */
  | { readonly kind: 'log'; readonly entry: LogEntry; readonly attempts: number }
  | { readonly kind: 'event'; readonly event: NewEvent; readonly attempts: number }
  /** Output will be kept for an attempt that is made on a peer, and so has no dispatch here. */
  | { readonly kind: 'output-expected'; readonly attemptId: AttemptId; readonly execId: ExecId }
  | { readonly kind: 'send'; readonly service: string; readonly message: ServiceMessage }
  /** For whoever asked for the step: a consequence that they may not expect. */
  | { readonly kind: 'note'; readonly path: UnitPath; readonly text: Message }
  | { readonly kind: 'run-created' | 'run-ended'; readonly run: Run };
