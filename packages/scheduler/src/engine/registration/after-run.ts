import { hasEnded, statusClass } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { type ExecId, isPending, type Run } from '../../state/run.ts';
import { afterExecution } from '../events/monitoring.ts';
import { byScheduledStart } from './register.ts';
import { dropOldGenerations } from './retention.ts';

/** What follows the end of a root jobnet, or its being skipped. */
export function afterRun(draft: Draft, execId: ExecId): void {
  const run = draft.runs.get(execId);
  if (!run || !hasEnded(run.root.status)) return;
  if (statusClass(run.root.status) === 'abnormal') carryUnusedHolds(draft, run);
  afterExecution(draft, run);
  dropOldGenerations(draft, run);
  draft.runsChanged(run.path);
}

/** A temporary hold on a unit that the run never reached applies to the next run too. */
function carryUnusedHolds(draft: Draft, run: Run): void {
  const [next] = draft.runsOf(run.path).filter(isPending).sort(byScheduledStart);
  if (!next) return;
  for (const [path, { change }] of draft.touchedUnits(run.execId)) {
    const ref = { execId: next.execId, path };
    if (change?.hold === undefined || !draft.graph(next.execId).has(path)) continue;
    const own = draft.unit(ref).change;
    if (own?.hold === undefined) draft.updateUnit(ref, { change: { ...own, hold: change.hold } });
  }
}
