import { hasEnded, type UnitPath } from '@yakan/core-model';
import { type FlowGraph, flowGraph } from '../flow/flow-graph.ts';
import type { Draft } from '../state/draft.ts';
import { isPending } from '../state/run.ts';
import { planJobnets } from './generations.ts';

/**
 * Fits the runs that have not started to their jobnet's new units and relations. They keep their IDs, their
 * times, and the temporary changes of the units that remain.
 */
export function refitPendingRuns(draft: Draft, path: UnitPath, before: FlowGraph): void {
  const jobnet = draft.jobnet(path);
  const after = flowGraph(jobnet, path);
  const isReplaced = (unit: UnitPath): boolean => before.get(unit)?.unit.kind !== after.get(unit)?.unit.kind;
  const registeredOn = draft.registrations.get(path)?.entry.day;
  for (const run of draft.runsOf(path)) {
    const { execId } = run;
    if (!isPending(run) || hasEnded(run.root.status) || draft.jobnetOf(execId) !== jobnet) continue;
    for (const [unit] of draft.touchedUnits(execId)) {
      if (unit !== path && isReplaced(unit)) draft.forgetUnit({ execId, path: unit });
    }
    draft.recount(execId, after);
    planJobnets(draft, run, registeredOn ?? run.executionDay, isReplaced);
  }
}
