import type { Status } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { say } from '../../../terminal/language.ts';
import { printJson, printLines } from '../../../terminal/output.ts';
import { formatTable } from '../../../terminal/table.ts';
import { classicTime } from '../../framework/classic-time.ts';

type Job = Api['queued-jobs/get']['response'];

const STATES: Partial<Record<Status, string>> = {
  queuing: 'WAITING',
  holding: 'HOLDING',
  'time-wait': 'SCHEDULED',
  running: 'EXECUTING',
  normal: 'NORMAL_END',
  warning: 'WARNING_END',
  abnormal: 'ABNORMAL_END',
  kill: 'FORCIBLY_TERMINATED',
  fail: 'FAILURE_WHILE_STARTING_EXECUTION',
};

function stateOf({ status, timedOut, startedAt }: Job): string {
  if (timedOut) return 'EXECUTION_TIMED_OUT';
  if (status === 'kill' && startedAt === null) return 'CANCELED_END';
  return STATES[status] ?? 'UNKNOWN';
}

/** The keys and their order are for scripts, and are the same in every language. */
const ITEMS = {
  JOBNO: ({ number }) => number,
  JOBNAME: ({ name }) => name,
  STATUS: stateOf,
  EXITCODE: ({ code }) => code,
  QUEUE: ({ queue }) => queue,
  AGENT: ({ agent }) => agent,
  OWNER: ({ owner }) => owner,
  PRIORITY: ({ priority }) => priority,
  RESOURCE: ({ resource }) => resource,
  SUBMITTIME: ({ submittedAt }) => classicTime(submittedAt),
  SCHEDULEDTIME: ({ notBefore }) => notBefore && classicTime(notBefore),
  STARTTIME: ({ startedAt }) => startedAt && classicTime(startedAt),
  ENDTIME: ({ endedAt }) => endedAt && classicTime(endedAt),
  UNIT: ({ unit }) => unit && `${unit.service}:${unit.path}:${unit.execId}`,
  REASON: ({ reason }) => reason && say(reason),
} satisfies Record<string, (job: Job) => string | number | null>;

type Item = keyof typeof ITEMS;

const COLUMNS: readonly Item[] = ['JOBNO', 'JOBNAME', 'STATUS', 'QUEUE', 'AGENT', 'OWNER'];
const LAST_COLUMNS: Record<'open' | 'ended', readonly Item[]> = {
  open: ['PRIORITY', 'RESOURCE', 'SUBMITTIME'],
  ended: ['EXITCODE', 'ENDTIME'],
};

export function printJob(job: Job): void {
  printLines(Object.entries(ITEMS).map(([key, of]) => `${key}=${oneLine(String(of(job) ?? ''))}`));
}

export function printJobs(jobs: readonly Job[], which: 'open' | 'ended', json: boolean): void {
  if (json) return printJson({ jobs });
  const columns = [...COLUMNS, ...LAST_COLUMNS[which]];
  const rows = jobs.map((job) => columns.map((item) => oneLine(String(ITEMS[item](job) ?? '-'))));
  if (rows.length > 0) printLines(formatTable([columns, ...rows]));
}
