import { type Message, statusWord } from '@yakan/core-model';
import { CSV_FORM, guarded } from '@yakan/definition-tools/workbook/csv.ts';
import type { Api } from '@yakan/server';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { stringify } from 'csv-stringify/sync';
import { currentLanguage, say } from '../../terminal/language.ts';
import { formatTable } from '../../terminal/table.ts';
import { toTheSecond } from '../../terminal/times.ts';

export type PastRun = Api['history/runs']['response']['runs'][number];
type Change = Pick<PastRun['changes'][number], 'kind' | 'user'>;

/** A run, a job in it, or one attempt of a job. */
interface Line extends Pick<PastRun, 'path' | 'status' | 'startedAt' | 'endedAt' | 'reason'> {
  readonly kind: 'run' | 'job' | 'attempt';
  readonly run: PastRun;
  readonly changes: readonly Change[];
  readonly attempt?: number;
  readonly code?: number | null;
  readonly host?: string | null;
}

/** A job's only attempt has no line of its own, unless an operator has given the job another result. */
function linesOf(run: PastRun): Line[] {
  const jobs = (run.jobs ?? []).flatMap(({ attempts, ...job }): Line[] => {
    const last = attempts.at(-1);
    const named = job.changedByOperator ? run.changes.filter(({ path }) => path === job.path) : [];
    // A request that named its jobnet may have changed it too.
    const kind = job.leftOut ? 'leave-out' : 'change-status';
    const changes =
      job.changedByOperator && named.length === 0 ? [{ kind, user: job.relabelled?.user ?? '-' }] : named;
    const own: Line = { ...job, kind: 'job', run, changes, host: last?.host };
    if (attempts.length === 1 && last?.status === job.status && last.code === job.code) return [own];
    const tries = attempts.map((each): Line => ({
      ...each,
      kind: 'attempt',
      run,
      path: job.path,
      changes: [],
      attempt: each.number,
    }));
    return [own, ...tries];
  });
  return [{ ...run, kind: 'run', run }, ...jobs];
}

function changeWords(changes: readonly Change[]): string {
  return [...new Set(changes.map(({ kind, user }) => `${kind} (${user})`))].join(', ');
}

const TITLES: readonly Message[] = [
  { en: 'Date', ja: '実行日' },
  { en: 'ID', ja: '実行 ID' },
  { en: 'Unit', ja: 'ユニット' },
  { en: 'Status', ja: '状態' },
  { en: 'Code', ja: 'コード' },
  { en: 'Planned', ja: '開始予定' },
  { en: 'Started', ja: '開始' },
  { en: 'Ended', ja: '終了' },
  { en: 'Operators', ja: '操作' },
];

export function tableOf(runs: readonly PastRun[]): string {
  const rows = runs.flatMap(linesOf).map(({ kind, run, path, attempt, status, code, changes, ...line }) => {
    // The date is given only where it is not the execution date.
    const time = (at: string | null): string =>
      at === null ? '-' : toTheSecond(at).replace(`${run.executionDate} `, '');
    const name = { run: path, job: `  ${path.slice(run.path.length + 1)}`, attempt: `    #${attempt}` }[kind];
    return [
      ...(kind === 'run' ? [run.executionDate, run.execId] : ['', '']),
      name,
      statusWord(status, currentLanguage()),
      String(code ?? ''),
      kind === 'run' ? time(run.scheduledAt) : '',
      time(line.startedAt),
      time(line.endedAt),
      changeWords(changes),
    ].map(oneLine);
  });
  return `${formatTable([TITLES.map(say), ...rows], { alignRight: [4] }).join('\n')}\n`;
}

/** Headed by the names of the JSON members, in any language, since programs read them. */
const CSV_COLUMNS: Readonly<Record<string, (line: Line) => string | number | null | undefined>> = {
  path: ({ path }) => path,
  execId: ({ run }) => run.execId,
  executionDate: ({ run }) => run.executionDate,
  scheduledAt: ({ kind, run }) => (kind === 'run' ? run.scheduledAt : null),
  startedAt: ({ startedAt }) => startedAt,
  endedAt: ({ endedAt }) => endedAt,
  status: ({ status }) => status,
  reruns: ({ kind, run }) => (kind === 'run' ? run.reruns : null),
  changedByOperator: ({ changes }) => String(changes.length > 0),
  changes: ({ changes }) => changeWords(changes),
  reason: ({ reason }) => reason && say(reason),
  kind: ({ kind }) => kind,
  attempt: ({ attempt }) => attempt,
  code: ({ code }) => code,
  host: ({ host }) => host,
};

export function csvHeading(): string {
  return stringify([Object.keys(CSV_COLUMNS)], { ...CSV_FORM, bom: true });
}

export function csvOf(runs: readonly PastRun[]): string {
  const cellsOf = (line: Line): unknown[] =>
    Object.values(CSV_COLUMNS)
      .map((read) => read(line))
      .map((cell) => (typeof cell === 'string' ? guarded(cell, false) : cell));
  return stringify(runs.flatMap(linesOf).map(cellsOf), CSV_FORM);
}
