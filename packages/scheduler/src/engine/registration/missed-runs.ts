import { DAY_MS, MINUTE_MS } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import type { MissedRun } from '../../state/registration.ts';
import type { Run } from '../../state/run.ts';
import { createRun, jobnetNodes, setDeadlines } from './generations.ts';
import { changedUnits } from './inherit-changes.ts';
import { settleRun } from './record-occurrences.ts';

/** How long a wrong clock may go unnoticed, and its fixed runs still come back. */
const MISSED_RUNS_KEPT_MS = 30 * DAY_MS;
/** A jobnet may be skipped at its time all day long, so only the latest of those skips are kept. */
const MOST_SKIPPED_ON_TIME = 10;

/** Downtime cannot be told from a clock that is ahead, so a run that is skipped is kept, whatever `rg` is. */
export function keepMissedRun(draft: Draft, run: Run): void {
  const { path, execId } = run;
  const registration = draft.registrations.get(path);
  if (!registration || run.condition) return;
  // The rules give a planned run again, but not what an operator changed in it.
  if (
    run.method === 'planned' &&
    !changedUnits(draft, run).some(([, unit]) => unit.changeLog) &&
    !run.root.change?.hold
  )
    return;
  const all = [
    ...(registration.missedRuns ?? []),
    { run, units: draft.touchedUnits(execId), skippedAt: draft.now },
  ];
  const onTime = all.filter(
    ({ run: { root }, skippedAt }) => skippedAt - (root.scheduledAt ?? 0) < MINUTE_MS,
  );
  const tooMany = new Set(onTime.slice(0, -MOST_SKIPPED_ON_TIME));
  const missedRuns = all.filter(
    (each) => each.skippedAt > draft.now - MISSED_RUNS_KEPT_MS && !tooMany.has(each),
  );
  draft.registrations.set(path, { ...registration, missedRuns });
}

/** An operator has asked for a skipped run after all, so it is its occurrence's one run, and nothing is to come back. */
export function makeUpForSkip(draft: Draft, run: Run): void {
  settleRun(draft, run, { fate: 'started' });
  const registration = draft.registrations.get(run.path);
  const missedRuns = registration?.missedRuns?.filter((missed) => missed.run.execId !== run.execId);
  if (registration && missedRuns) draft.registrations.set(run.path, { ...registration, missedRuns });
}

/** Makes the run anew, as it was before it was skipped. */
export function restoreMissedRun(draft: Draft, { run, units }: MissedRun): void {
  const { path, method, executionDay, occurrence, standsFor, macros, skipIfMissed, isServiceOwner } = run;
  const day = draft.registrations.get(path)?.entry.day ?? executionDay;
  const entry = { user: run.registeredBy, isServiceOwner, at: run.registeredAt, day, macros, skipIfMissed };
  const at = run.root.scheduledAt;
  const { execId } = createRun(draft, { path, method, entry, executionDay, at, occurrence, standsFor });
  draft.updateRun(execId, { numberInDay: run.numberInDay, skipIfMissed });
  for (const [unitPath, unit] of [[path, run.root] as const, ...units]) {
    if (!draft.graph(execId).has(unitPath)) continue;
    const { status, scheduledAt, unscheduled, change, changeLog } = unit;
    draft.updateUnit({ execId, path: unitPath }, { status, scheduledAt, unscheduled, change, changeLog });
  }
  for (const node of jobnetNodes(draft, execId)) setDeadlines(draft, { execId, path: node.path });
}
