import type { TextEncoding } from '../text/encodings.ts';
import type { EventLevel, LogFilter, LogMonitoringJob } from '../units/event-jobs.ts';
import type { NewEvent } from './event.ts';
import type { PatternDialect } from './pattern-syntax.ts';

/** Where an agent hands in the events of its log file traps. */
export const AGENT_EVENTS_ROUTE = '/agent/v1/events';

/** How the records lie in a log. */
export type LogLayout = Pick<LogMonitoringJob, 'fileFormat' | 'record' | 'header'>;

/** What a log file monitoring job or a log file trap reads. The paths are full ones. */
export interface LogSource extends Pick<
  LogMonitoringJob,
  'files' | 'intervalSeconds' | 'maxEventBytes' | 'readsFromTop' | 'failsWithoutFile'
> {
  readonly layout: LogLayout;
  /** Settles records that are valid both as Shift_JIS and as EUC-JP. */
  readonly encoding?: TextEncoding;
}

/** One `ACTDEF`. */
export interface TrapAction {
  readonly filter: LogFilter;
  readonly id: number;
  readonly level: EventLevel;
  /** `{EXIT}`: a record that it takes is not offered to the later ones. */
  readonly exits: boolean;
}

export interface TrapRules {
  /** `MARKSTR` */
  readonly exclusions: readonly LogFilter[];
  readonly actions: readonly TrapAction[];
  /** `unset-extattr` */
  readonly omittedAttributes: readonly string[];
  readonly dialect: PatternDialect;
}

export interface LogTrap {
  readonly name?: string;
  readonly actionFile: string;
  readonly source: LogSource;
  readonly rules: TrapRules;
  /** The program that writes the log, which becomes part of PRODUCT_NAME. */
  readonly program?: string;
  readonly destination?: string;
}

export type TrappedEvent = Pick<NewEvent, 'id' | 'issuedAt' | 'message' | 'attributes' | 'destination'>;

export interface TrappedEventsRequest {
  /** Names the trap for all time. With an event's number it makes a resend harmless. */
  readonly trap: string;
  /** The number of the first event. */
  readonly first: number;
  readonly source: Pick<NewEvent['source'], 'user' | 'userId' | 'groupId' | 'processId'>;
  readonly events: readonly TrappedEvent[];
}
