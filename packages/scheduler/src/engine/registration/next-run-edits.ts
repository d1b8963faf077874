import { hasEnded, type UnitPath } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { type FlowGraph, flowGraph } from '../../state/flow-graph.ts';
import { renamedUnits } from '../operations/renamed-units.ts';
import { planJobnets } from './generations.ts';
import { requireRegistration } from './leave.ts';

/**
 * Fits the runs that have not started to their jobnet's new units and relations. They keep their IDs, their
 * times, and the temporary changes of the units that remain, under whatever name. In a suspension a unit
 * may be deleted and defined again, so its changes are kept for that.
 */
export function refitPendingRuns(draft: Draft, path: UnitPath, before: FlowGraph): void {
  const jobnet = draft.jobnet(path);
  const after = flowGraph(jobnet, path);
  const isReplaced = (unit: UnitPath): boolean => before.get(unit)?.unit.kind !== after.get(unit)?.unit.kind;
  const { entry, suspended } = requireRegistration(draft, path);
  const renamed = renamedUnits(before, after);
  const unstarted = draft.runsOf(path).filter(({ root }) => !root.startedAt);
  draft.requireLoaded(unstarted.map(({ execId }) => execId));
  for (const run of unstarted) {
    const { execId } = run;
    if (draft.jobnetOf(execId) !== jobnet) continue;
    const records = new Map(draft.touchedUnits(execId));
    for (const unit of records.keys())
      if (isReplaced(unit) && !suspended) draft.forgetUnit({ execId, path: unit });
    for (const [unit, old] of renamed) {
      const record = records.get(old);
      if (record) draft.updateUnit({ execId, path: unit }, { ...record, parkedOn: undefined });
    }
    draft.recount(execId, after);
    if (!hasEnded(run.root.status)) planJobnets(draft, run, entry.day, isReplaced);
  }
}
