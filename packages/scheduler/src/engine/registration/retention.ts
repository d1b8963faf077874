import { type Day, hasEnded, parentPath, statusClass, type UnitPath } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { type DroppedRuns, withDropped } from '../../state/dropped-runs.ts';
import type { Run } from '../../state/run.ts';
import { awaitedOf } from '../flow/awaited.ts';
import { endedWell, statusInTurn } from '../flow/predecessors.ts';
import { orderControlOf } from '../flow/root-gates.ts';
import { businessDayAt } from './timetable.ts';

// `rg` says how many generations an operator can list and rerun, and decides nothing else. A failure that
// somebody has yet to deal with stays beyond it, and what others need of a deleted run stays in the registration.

/** How many failed generations of one jobnet stay beyond `rg`. The oldest go first. */
const MOST_KEPT_FAILURES = 999;

/** The run that has just ended always stays, so that whoever waited for it can read it. */
export function dropOldGenerations(draft: Draft, latest: Run): void {
  const { path } = latest;
  const runs = draft.runsOf(path);
  const ended = runs
    .filter(({ root }) => hasEnded(root.status))
    .sort((a, b) => (b.order ?? 0) - (a.order ?? 0));
  // The last to start tells `ha=a` whether to hold the next.
  const kept = new Set([latest, ended[0], ...withinCount(ended, draft.jobnet(path).keptGenerations)]);
  const failures = unmended(
    draft,
    path,
    ended.filter((run) => !kept.has(run)),
  );
  for (const run of failures.slice(0, MOST_KEPT_FAILURES)) kept.add(run);
  const monitorsInUse = new Set(
    runs
      .filter((run) => !hasEnded(run.root.status) || (kept.has(run) && !endedWell(run.root.status)))
      .map(({ condition }) => condition?.monitor),
  );
  const gone = ended.filter((run) => !kept.has(run) && !monitorsInUse.has(run.execId));
  if (gone.length === 0) return;

  remember(draft, path, gone);
  for (const run of gone) draft.deleteRun(run);
}

/** Skipped and monitoring generations are counted apart, so that they never push out a real result. */
function withinCount(latestFirst: readonly Run[], count: number): Run[] {
  const results = latestFirst.filter(({ root, monitor }) => root.status !== 'exec-deffer' && !monitor);
  const monitors = latestFirst.filter(({ monitor }) => monitor);
  const horizon = results[count - 1]?.root.scheduledAt ?? 0;
  const skips = latestFirst.filter(
    ({ root }) => root.status === 'exec-deffer' && (root.scheduledAt ?? 0) >= horizon,
  );
  return [results, skips, monitors].flatMap((runs) => runs.slice(0, count));
}

/** No later run does a triggered run's work, nor meets a wait that is paired with a failed one. */
function unmended(draft: Draft, path: UnitPath, runs: readonly Run[]): Run[] {
  const failed = runs.filter(({ monitor, root }) => !monitor && statusClass(root.status) === 'abnormal');
  const days = [...new Set(failed.map(({ executionDay }) => executionDay))];
  const awaited = new Set(days.filter((day) => mayBeWaitedFor(draft, path, day)));
  return failed.filter(
    ({ condition, root, executionDay }) =>
      (condition !== undefined && root.status !== 'exec-deffer') || awaited.has(executionDay),
  );
}

function mayBeWaitedFor(draft: Draft, path: UnitPath, day: Day): boolean {
  const waiters = awaitedOf(draft.definitions, path)?.by;
  if (!waiters && !orderControlOf(draft.definitions, path)) return false;
  const mayWait = ({ root, executionDay }: Run): boolean =>
    hasEnded(root.status) ? executionDay === day && !endedWell(root.status) : executionDay <= day;
  const calls = [path, parentPath(path)].flatMap((target) => draft.calls.of(target).values());
  return (
    day >= businessDayAt(draft, path, draft.now) ||
    calls.some(({ executionDay }) => executionDay === day) ||
    [...(waiters ?? [])].some((waiter) => draft.runsOf(waiter).some(mayWait))
  );
}

export function remember(draft: Draft, path: UnitPath, gone: readonly Run[], dismissed?: true): void {
  const registration = draft.registrations.get(path);
  if (!registration) return;
  const named = [...(awaitedOf(draft.definitions, path)?.units ?? [])];
  if (named.length > 0) draft.requireLoaded(gone.map(({ execId }) => execId));
  const records = gone.map(
    ({ execId, executionDay, numberInDay, order, root, method, monitor, condition }): DroppedRuns => ({
      executionDay,
      numbers: [numberInDay, numberInDay],
      status: root.status,
      order,
      skipped:
        root.status === 'exec-deffer'
          ? { at: root.endedAt ?? draft.now, dueAt: root.scheduledAt ?? draft.now }
          : undefined,
      units:
        named.length > 0 && !monitor
          ? Object.fromEntries(named.map((unit) => [unit, statusInTurn(draft.unit({ execId, path: unit }))]))
          : undefined,
      isScheduled: method !== 'immediate' || undefined,
      dismissed,
      monitor: monitor && execId,
      triggeredBy: condition?.monitor,
    }),
  );
  const { dropped, forgotten } = withDropped(registration.dropped ?? [], records);
  const { droppedThrough: before } = registration;
  const droppedThrough = forgotten !== undefined && forgotten > (before ?? 0) ? forgotten : before;
  draft.registrations.set(path, { ...registration, dropped, droppedThrough });
}
