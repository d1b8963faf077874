import { findUnit, rootJobnetPaths, type UnitPath, walkUnits } from '@yakan/core-model';
import type { ExecId, Statistics } from '@yakan/scheduler';
import { usualDurations } from '@yakan/store';
import type { GuardedService } from '../access/guarded-service.ts';
import type { Manager } from '../manager.ts';

/** How long the units of a root jobnet or a job group usually take. `except` is a run that is compared with that. */
export async function usualWithin(
  { db }: Manager,
  service: GuardedService,
  path: UnitPath,
  except?: ExecId,
): Promise<Statistics> {
  const top = await service.read(({ definitions }) => findUnit(definitions, path));
  if (!top) return new Map();
  const roots = new Set(rootJobnetPaths(top, path));
  const units = [...walkUnits(top, path)].flatMap((each) =>
    each.unit.kind === 'job-group' || roots.has(each.path) ? [] : each.path,
  );
  return usualDurations(db, service.name, { roots: [...roots], units, except });
}
