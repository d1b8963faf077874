import {
  formatDay,
  formatInstant,
  grouped,
  rootJobnetPaths,
  type Status,
  type UnitPath,
} from '@yakan/core-model';
import { type ExecId, isPending, type ServiceView } from '@yakan/scheduler';
import { type LedgerRun, readLedgerChanges, readRunsBeside } from '@yakan/store';
import { z } from 'zod';
import { visibilityOf } from '../access/visibility.ts';
import { ledgerVisibility } from '../ledger/recall.ts';
import { type ServiceCall, serviceOperation } from '../operation/operation.ts';
import { pageOf, pageRequest } from '../operation/paging.ts';
import { unitPath } from '../operation/request-parts.ts';
import { rootOf } from './root-of.ts';
import { tookMs } from './run-results.ts';

const RECENT_RUNS = 14;

export interface PastRun {
  readonly execId: ExecId;
  readonly executionDate: string;
  readonly status: Status;
  readonly startedAt: string | null;
  readonly tookMs: number | null;
  /** It was rerun, so `tookMs` says nothing of how long the work takes. */
  readonly wasRerun: boolean;
}

interface Jobnet {
  readonly root: UnitPath;
  readonly comment: string | null;
  /** How many generations are kept, and so can still be rerun. */
  readonly kept: number;
}

export interface RunHistory extends Jobnet {
  /** Newest first. */
  readonly runs: readonly PastRun[];
  /** The `before` of the next page, or null after the oldest run. */
  readonly earlier: number | null;
  /** The `before` of the page before, or null if that is the first, or this is. */
  readonly later: number | null;
}

/** The ledger's runs of the root jobnet that is or holds `unit`. One that waits for its time is not yet among them. */
export const listHistory = serviceOperation(
  { name: 'console/history', need: 'view' },
  {
    unit: unitPath,
    limit: z.int().min(1).max(2000).default(100),
    before: z.int().min(0).max(1e15).optional(),
  },
  async (call, { unit, limit, before }): Promise<RunHistory> => {
    const { manager, service } = call;
    const jobnet = await service.read((view) => jobnetOf(view, rootOf(view, unit)));
    const [history] = await historiesOf(call, [jobnet], limit, before);
    const newer =
      before === undefined
        ? []
        : await readRunsBeside(manager.db, service.name, [jobnet.root], limit + 1, ['>=', before]);
    return {
      ...jobnet,
      runs: history?.runs ?? [],
      earlier: history?.earlier ?? null,
      later: newer[limit]?.position ?? null,
    };
  },
).pagedBy('before', ({ earlier }) => earlier);

/** The root jobnets whose name or comment holds `search`, each with its latest runs. */
export const listHistories = serviceOperation(
  { name: 'console/histories', need: 'view' },
  { search: z.string().default(''), page: pageRequest },
  async (
    call,
    { search, page },
  ): Promise<{ readonly jobnets: readonly RunHistory[]; readonly nextPage?: string | null }> => {
    const jobnets = await call.service.read((view) => {
      const visibility = visibilityOf(view);
      const fits = (root: UnitPath): boolean =>
        `${root}\n${view.jobnet(root).comment ?? ''}`.toLowerCase().includes(search.toLowerCase());
      return [...rootJobnetPaths(view.definitions, '/')]
        .filter((root) => fits(root) && visibility.sees(root))
        .map((root) => jobnetOf(view, root));
    });
    // The page is cut first, so that the ledger is asked only about its jobnets.
    const shown = pageOf({ jobnets }, { jobnets: ({ root }) => root }, page);
    return { ...shown, jobnets: await historiesOf(call, shown.jobnets, RECENT_RUNS) };
  },
);

function jobnetOf(view: ServiceView, root: UnitPath): Jobnet {
  const kept = view.runsOf(root).filter((run) => !isPending(run)).length;
  return { root, comment: view.jobnet(root).comment ?? null, kept };
}

async function historiesOf(
  { manager: { db, rules }, service, rights }: ServiceCall,
  jobnets: readonly Jobnet[],
  limit: number,
  before?: number,
): Promise<RunHistory[]> {
  const roots = jobnets.map(({ root }) => root);
  const found = await readRunsBeside(
    db,
    service.name,
    roots,
    limit + 1,
    before === undefined ? undefined : ['<', before],
  );
  const byRoot = grouped(found.map((run) => [run.path, run]));
  const changes = await readLedgerChanges(db, service.name, found);
  const rerun = new Set(changes.filter(({ kind }) => kind === 'rerun').map(({ execId }) => execId));
  const isShown = await service.read((view) => ledgerVisibility(view, rights));
  const pastRun = ({ execId, executionDay, status, startedAt, endedAt }: LedgerRun): PastRun => ({
    execId,
    executionDate: formatDay(executionDay),
    status,
    startedAt: startedAt === undefined ? null : formatInstant(startedAt, rules.zone),
    tookMs: tookMs({ status, startedAt, endedAt }) ?? null,
    wasRerun: rerun.has(execId),
  });
  return jobnets.map((jobnet) => {
    const runs = byRoot.get(jobnet.root) ?? [];
    const earlier = runs[limit] ? (runs[limit - 1]?.position ?? null) : null;
    return { ...jobnet, runs: runs.slice(0, limit).filter(isShown).map(pastRun), earlier, later: null };
  });
}
