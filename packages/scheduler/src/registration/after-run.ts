import { hasEnded, statusClass } from '@yakan/core-model';
import { afterExecution } from '../events/monitoring.ts';
import type { Draft } from '../state/draft.ts';
import { type ExecId, isPending, type Run } from '../state/run.ts';
import { byScheduledStart } from './register.ts';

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

/**
 * Keeps `rg` results. Skipped and monitoring generations are counted apart, so that they never push out a real result,
 * and the run that has just ended always stays, so that whoever waited for it can read it.
 */
function dropOldGenerations(draft: Draft, latest: Run): void {
  const { keptGenerations } = draft.jobnet(latest.path);
  const ended = draft
    .runsOf(latest.path)
    .filter(({ root }) => hasEnded(root.status))
    .sort((a, b) => (b.order ?? 0) - (a.order ?? 0));
  const results = ended.filter(({ root, monitor }) => root.status !== 'exec-deffer' && !monitor);
  const monitors = ended.filter(({ monitor }) => monitor);
  const horizon = results[keptGenerations - 1]?.root.scheduledAt ?? 0;
  const skips = ended.filter(
    ({ root }) => root.status === 'exec-deffer' && (root.scheduledAt ?? 0) >= horizon,
  );
  const kept = new Set([
    latest,
    ...[results, skips, monitors].flatMap((runs) => runs.slice(0, keptGenerations)),
  ]);
  for (const run of ended.filter((each) => !kept.has(each))) {
    draft.deleteRun(run);
    const registration = draft.registrations.get(run.path);
    if (registration && run.executionDay > (registration.droppedThrough ?? 0)) {
      draft.registrations.set(run.path, { ...registration, droppedThrough: run.executionDay });
    }
  }
}
