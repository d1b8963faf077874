import type { Instant } from '../time/instant.ts';
import type { EventLevel } from '../units/event-jobs.ts';
import type { UnitPath } from '../units/unit-path.ts';

/** Who issued an event. */
export interface EventSource {
  readonly host: string;
  readonly address?: string;
  readonly user?: string;
  readonly group?: string;
  readonly userId?: number;
  readonly groupId?: number;
  readonly processId?: number;
}

/** The JP1 user who sent an event, as the manager knows it. */
export interface EventSender {
  readonly name: string;
  /** It came from a run that the service owner registered. */
  readonly isServiceOwner?: boolean;
  /** It came with the service owner's rights, whatever the name. */
  readonly hasAllRights?: boolean;
}

/** A JP1 event as it is handed to the event database. */
export interface NewEvent {
  /** The basic part of the event ID. */
  readonly id: number;
  /** The extended part; 0 when absent. */
  readonly extendedId?: number;
  readonly issuedAt: Instant;
  readonly source: EventSource;
  /** The event server that the sender named. There is one event database, so this is only recorded. */
  readonly destination?: string;
  readonly message: string;
  readonly detail?: string;
  /** The extended attributes, without `E.`: `SEVERITY`, `OBJECT_NAME`. */
  readonly attributes: Readonly<Record<string, string>>;
  /** Absent for the events of Yakan itself, and of traps. */
  readonly sender?: EventSender;
  /** The unit that the event tells of, or the job that sent it. Only those who may view the unit see the event. */
  readonly unit?: { readonly service: string; readonly path: UnitPath; readonly execId?: string };
  /** For the trouble of a host: the root jobnets that it holds up. They are never shown with the event. */
  readonly affects?: readonly { readonly service: string; readonly path: UnitPath }[];
  /** For an event of the engine: how many attempts its service had opened, which orders it among watches. */
  readonly origin?: { readonly service: string; readonly attempts: number };
}

export interface Jp1Event extends NewEvent {
  /** Rises in the order of commits, so "everything after N" never misses an event. */
  readonly serial: number;
  readonly arrivedAt: Instant;
}

/** The values of the attribute SEVERITY, gravest first. */
export const SEVERITIES: Readonly<Record<EventLevel, string>> = {
  emergency: 'Emergency',
  alert: 'Alert',
  critical: 'Critical',
  error: 'Error',
  warning: 'Warning',
  notice: 'Notice',
  information: 'Information',
  debug: 'Debug',
};

export const EXTENDED_ATTRIBUTE_NAME = /^[A-Z][A-Z0-9_]{0,31}$/;

/** One part of an event ID, as JP1 writes it: `00004107`. */
export function formatEventId(part: number): string {
  return part.toString(16).toUpperCase().padStart(8, '0');
}

export function parseEventId(text: string): number | undefined {
  return /^[0-9a-f]{1,8}$/i.test(text) ? Number.parseInt(text, 16) : undefined;
}

/** The other IDs belong to products, so nobody can send what passes for an event of the scheduler. */
export function isUserEventId(id: number): boolean {
  return id <= 0x1fff || (id >= 0x7fff8000 && id <= 0x7fffffff);
}

/** The environment variable, and the attribute, that say how many automated actions in a row led to an event. */
export const ACTION_DEPTH = 'YAKAN_ACTION_DEPTH';
