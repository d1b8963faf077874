import { useQueries, type UseQueryResult } from '@tanstack/react-query';
import { grouped, parentPath, type UnitPath } from '@yakan/core-model';
import { useMemo } from 'react';
import { call, isOutage, type Response } from '../api/call.ts';
import { useSession } from '../api/session.ts';
import type { PastRun } from './history-parts.tsx';

type Results = Response<'console/results'>;

export interface HistoryRow {
  readonly path: UnitPath;
  readonly isJobnet: boolean;
  /** One for each run. A run that did not have the unit leaves a hole. */
  readonly results: (Results['units'][number] | undefined)[];
}

interface Answers {
  readonly columns: (Results | undefined)[];
  readonly isLoading: boolean;
  readonly error: Error | undefined;
}

/** Each run is an answer of its own, so an ended one is read once and only a live one again. */
export function useHistoryRows(
  root: UnitPath,
  runs: readonly PastRun[],
): Omit<Answers, 'columns'> & { readonly rows: HistoryRow[] } {
  const { service } = useSession();
  const { columns, ...state } = useQueries({
    queries: runs.map(({ execId }) => ({
      queryKey: ['console/results', { service, execId }],
      queryFn: ({ signal }: { signal: AbortSignal }) => call('console/results', { service, execId }, signal),
      meta: { follows: { run: execId } },
      gcTime: 0,
    })),
    combine,
  });
  return { ...state, rows: useMemo(() => rowsOf(root, columns), [root, columns]) };
}

function combine(answers: UseQueryResult<Results>[]): Answers {
  const hasFailed = ({ data, error }: UseQueryResult): boolean => !!error && (!data || !isOutage(error));
  return {
    columns: answers.map(({ data }) => data),
    isLoading: answers.some(({ isLoading }) => isLoading),
    error: answers.find(hasFailed)?.error ?? undefined,
  };
}

/** In the order of the newest run. Units that only older runs had come last in their jobnet. */
function rowsOf(root: UnitPath, columns: Answers['columns']): HistoryRow[] {
  const rows = new Map<UnitPath, HistoryRow>();
  for (const [at, column] of [...columns.entries()].reverse()) {
    for (const result of column?.units ?? []) {
      const { path, isJobnet = false } = result;
      const row = rows.get(path) ?? { path, isJobnet, results: columns.map(() => undefined) };
      row.results[at] = result;
      rows.set(path, row);
    }
  }
  const contents = grouped([...rows].map(([path, row]) => [parentPath(path), row]));
  const below = (path: UnitPath): HistoryRow[] =>
    (contents.get(path) ?? []).flatMap((row) => [row, ...below(row.path)]);
  return below(root);
}
