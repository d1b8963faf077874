import { hasEnded, isJobnet, type Status, type UnitPath } from '@yakan/core-model';
import type { UnitRun } from '@yakan/scheduler';
import { z } from 'zod';
import { serviceOperation } from '../api/operation.ts';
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
  readonly isLate?: boolean;
  readonly willHold?: boolean;
  readonly skipped?: boolean;
}

/** How each unit below the root stands in one run, in as few bytes as the map and the history grid need. */
export const listResults = serviceOperation({ execId: z.string() }, ({ service }, { execId }) =>
  service.read((view): { readonly units: readonly UnitResult[] } => ({
    units: [...view.graph(execId).values()]
      .filter(({ parent }) => parent)
      .map(({ path, unit: defined }) => {
        const unit = view.unit({ execId, path });
        const attempts = unit.attempts?.length ?? 0;
        return {
          path,
          status: unit.status,
          isJobnet: isJobnet(defined) || undefined,
          tookMs: tookMs(unit),
          attempts: attempts > 1 ? attempts : undefined,
          isLate: unit.delays?.length ? true : undefined,
          willHold: willHold(defined, unit) || undefined,
          skipped: unit.change?.cancelled,
        };
      }),
  })),
);

export function tookMs({ status, attempts, ...unit }: UnitRun): number | undefined {
  const startedAt = attempts?.length ? attempts.at(-1)?.startedAt : unit.startedAt;
  if (!hasEnded(status) || startedAt === undefined || unit.endedAt === undefined) return undefined;
  return Math.max(0, (attempts?.at(-1)?.endedAt ?? unit.endedAt) - startedAt);
}
