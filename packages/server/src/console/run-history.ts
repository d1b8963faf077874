import { formatDay, rootJobnetPaths, type Status, type UnitPath } from '@yakan/core-model';
import { type ExecId, instantText, isPending, type Run, type ServiceView } from '@yakan/scheduler';
import { z } from 'zod';
import { sightOf } from '../access/sight.ts';
import { serviceOperation } from '../api/operation.ts';
import { unitPath } from '../api/request-parts.ts';
import { rootOf } from './root-of.ts';
import { tookMs } from './run-results.ts';

// Both read only the runs' own records, so no ended run is loaded.

const RECENT_RUNS = 14;

export interface PastRun {
  readonly execId: ExecId;
  readonly executionDate: string;
  readonly status: Status;
  readonly startedAt: string | null;
  readonly tookMs: number | null;
}

export interface RunHistory {
  readonly root: UnitPath;
  readonly comment: string | null;
  /** Newest first. */
  readonly runs: readonly PastRun[];
  /** How many are kept in all. */
  readonly kept: number;
  /** The `before` of the next page, or null after the oldest run. */
  readonly earlier: number | null;
  /** The `before` of the page before, or null if that is the first, or this is. */
  readonly later: number | null;
}

/** The kept runs of the root jobnet that is or holds `unit`. One that waits for its time is not yet among them. */
export const listHistory = serviceOperation(
  {
    unit: unitPath,
    limit: z.int().min(1).max(2000).default(100),
    before: z.int().min(0).optional(),
  },
  ({ service }, { unit, limit, before }) =>
    service.read((view): RunHistory => historyOf(view, rootOf(view, unit), limit, before)),
);

/** The root jobnets whose name or comment holds `search`, each with its latest runs. */
export const listHistories = serviceOperation({ search: z.string().default('') }, ({ service }, { search }) =>
  service.read((view): { readonly jobnets: readonly RunHistory[] } => {
    const sight = sightOf(view);
    const fits = (root: UnitPath): boolean =>
      `${root}\n${view.jobnet(root).comment ?? ''}`.toLowerCase().includes(search.toLowerCase());
    return {
      jobnets: [...rootJobnetPaths(view.definitions, '/')]
        .filter((root) => fits(root) && sight.sees(root))
        .map((root) => historyOf(view, root, RECENT_RUNS)),
    };
  }),
);

function historyOf(view: ServiceView, root: UnitPath, limit: number, before = Infinity): RunHistory {
  const orderOf = ({ order = 0 }: Run): number => order;
  const kept = view
    .runsOf(root)
    .filter((run) => !isPending(run))
    .sort((a, b) => orderOf(b) - orderOf(a));
  const from = kept.filter((run) => orderOf(run) >= before).length;
  return {
    root,
    comment: view.jobnet(root).comment ?? null,
    runs: kept.slice(from, from + limit).map(({ execId, executionDay, root: unit }) => ({
      execId,
      executionDate: formatDay(executionDay),
      status: unit.status,
      startedAt: instantText(view, unit.startedAt),
      tookMs: tookMs(unit) ?? null,
    })),
    kept: kept.length,
    earlier: kept[from + limit] ? (kept[from + limit - 1]?.order ?? null) : null,
    later: kept[from - limit - 1]?.order ?? null,
  };
}
