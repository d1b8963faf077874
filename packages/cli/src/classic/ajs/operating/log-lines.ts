import { statusWord } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { currentLanguage, say } from '../../../terminal/language.ts';
import { classicTime } from './classic-time.ts';

export type LogPage = Api['history/scheduler-log']['response'];
export type LogEntry = LogPage['entries'][number];

/** JP1 documents the type, the date and the time. The fields after the message ID are Yakan's choice. */
export function logLine(service: string, entry: LogEntry): string {
  const { type, at, messageId, path, execId, status, code, agent, jobNumber, reason } = entry;
  const subject = [service, path, execId].filter((part) => part !== null).join(':');
  const facts = [status && statusWord(status, currentLanguage()), code, agent, jobNumber];
  // A dash keeps the place of a missing field, so that each has its own column.
  const fields = facts.slice(0, facts.findLastIndex((fact) => fact !== null) + 1).map((fact) => fact ?? '-');
  const why = reason ? [`(${say(reason)})`] : [];
  return oneLine([type, classicTime(at), messageId, subject, ...fields, ...why].join(' '));
}
