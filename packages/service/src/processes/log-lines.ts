import { type Language, statusWord } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import { oneLine } from '@yakan/system/text/one-line.ts';

export type LogPage = Api['history/scheduler-log']['response'];
export type LogEntry = LogPage['entries'][number];

/** JP1 documents the type, the date and the time. The fields after the message ID are Yakan's choice. */
export function logLine(service: string, entry: LogEntry, language: Language): string {
  const { type, at, messageId, path, execId, status, code, agent, jobNumber, reason } = entry;
  const subject = [service, path, execId].filter((part) => part !== null).join(':');
  const facts = [status && statusWord(status, language), code, agent, jobNumber];
  // A dash keeps the place of a missing field, so that each has its own column.
  const fields = facts.slice(0, facts.findLastIndex((fact) => fact !== null) + 1).map((fact) => fact ?? '-');
  const why = reason ? [`(${reason[language]})`] : [];
  const time = at.slice(0, 19).replaceAll('-', '/').replace('T', ' ');
  return oneLine([type, time, messageId, subject, ...fields, ...why].join(' '));
}
