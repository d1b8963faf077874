import { hasEnded, isJobnet, type Status, type UnitPath } from '@yakan/core-model';
import type { ExecId, ServiceView, UnitRun } from '@yakan/scheduler';
import { z } from 'zod';
import { ledgerVisibility, readRecordedRun, recalledUnits } from '../ledger/recall.ts';
import { serviceOperation } from '../operation/operation.ts';
import { byPath } from '../operation/paging.ts';
import { willHold } from './run-board.ts';

/** What does not apply is left out, since there are thousands of these. */
export interface UnitResult {
  readonly path: UnitPath;
  readonly status: Status;
  readonly isJobnet?: boolean;
  /** Once it has run and ended: of a job's last attempt, and of a jobnet from its first start. */
  readonly tookMs?: number;
  /** If there was more than one. */
  readonly attempts?: number;
  /** It was rerun or retried, so `tookMs` says nothing of how long the work takes. */
  readonly wasRerun?: boolean;
  readonly isLate?: boolean;
  readonly willHold?: boolean;
  readonly skipped?: boolean;
}

/** How each unit below the root stands in one run, in as few bytes as the map and the history grid need. */
export const listResults = serviceOperation(
  { name: 'console/results', need: 'view' },
  { execId: z.string() },
  async ({ manager, service, rights }, { execId }): Promise<{ readonly units: readonly UnitResult[] }> => {
    const isKept = (view: ServiceView): boolean => view.runs.get(execId) !== undefined;
    const kept = await service.read((view) => (isKept(view) ? keptResults(view, execId) : undefined));
    if (kept) return { units: kept };
    // The ledger also knows the units that the jobnet has lost since.
    const recorded = await readRecordedRun(manager.db, service.name, execId);
    if (!recorded || !(await service.read((view) => ledgerVisibility(view, rights)(recorded.run))))
      return service.read((view) => ({ units: keptResults(view, execId) }));
    const states = recalledUnits(recorded);
    return {
      units: recorded.units.map((unit) => resultOf(unit.path, unit.isJobnet, states.get(unit.path) ?? unit)),
    };
  },
).paged({ units: byPath });

function keptResults(view: ServiceView, execId: ExecId): UnitResult[] {
  return [...view.graph(execId).values()]
    .filter(({ parent }) => parent)
    .map(({ path, unit: defined }) => {
      const unit = view.unit({ execId, path });
      return { ...resultOf(path, isJobnet(defined), unit), willHold: willHold(defined, unit) || undefined };
    });
}

function resultOf(path: UnitPath, isNested: boolean, unit: UnitRun): UnitResult {
  const attempts = unit.attempts?.length ?? 0;
  return {
    path,
    status: unit.status,
    isJobnet: isNested || undefined,
    tookMs: tookMs(unit),
    attempts: attempts > 1 ? attempts : undefined,
    wasRerun: unit.rerunAt !== undefined || (attempts > 1 && !unit.attempts?.at(-1)?.broadcast) || undefined,
    isLate: unit.delays?.length ? true : undefined,
    skipped: unit.change?.cancelled,
  };
}

export function tookMs({ status, attempts, ...unit }: UnitRun): number | undefined {
  const startedAt = attempts?.length ? attempts.at(-1)?.startedAt : unit.startedAt;
  if (!hasEnded(status) || startedAt === undefined || unit.endedAt === undefined) return undefined;
  return Math.max(0, (attempts?.at(-1)?.endedAt ?? unit.endedAt) - startedAt);
}
