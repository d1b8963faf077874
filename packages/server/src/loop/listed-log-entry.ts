import { formatDay, formatInstant, type Message, type Status, type UnitPath } from '@yakan/core-model';
import { type ExecId, LOG_TYPES, type LogEntry } from '@yakan/scheduler';

export interface ListedLogEntry {
  readonly id: number;
  readonly at: string;
  readonly type: string;
  readonly messageId: string;
  readonly occasion: string;
  readonly path: UnitPath | null;
  readonly execId: ExecId | null;
  readonly executionDate: string | null;
  readonly status: Status | null;
  readonly code: number | null;
  readonly agent: string | null;
  readonly jobNumber: number | null;
  readonly reason: Message | null;
}

export function listedLogEntry(id: number, entry: LogEntry, zone: string): ListedLogEntry {
  const [type, messageId] = LOG_TYPES[entry.occasion];
  return {
    id,
    at: formatInstant(entry.at, zone),
    type,
    messageId,
    occasion: entry.occasion,
    path: entry.path ?? null,
    execId: entry.execId ?? null,
    executionDate: entry.executionDay === undefined ? null : formatDay(entry.executionDay),
    status: entry.status ?? null,
    code: entry.code ?? null,
    agent: entry.agent ?? null,
    jobNumber: entry.jobNumber ?? null,
    reason: entry.reason ?? null,
  };
}
