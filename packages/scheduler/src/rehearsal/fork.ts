import { hasEnded, type UnitPath } from '@yakan/core-model';
import { createState, loadRun, type StoredService } from '../state/loading.ts';
import { isPending, type Run } from '../state/run.ts';
import type { ServiceState } from '../state/service-state.ts';
import type { ServiceView } from '../state/service-view.ts';

const NOTHING_OUTSTANDING = { dispatches: [], timers: [], calls: [] };

/** A service that holds only these root jobnets' runs, to take steps in and throw away. No time passes in it. */
export function forkPlans(view: ServiceView, roots: readonly UnitPath[]): ServiceState {
  const runs = roots.flatMap((path) => view.runsOf(path));
  return fork(view, roots, runs, runs.filter(isOpen), NOTHING_OUTSTANDING);
}

/** The same with their timers, jobs and calls, so that it can be played on: all of it, or the `played` part. */
export function forkService(view: ServiceView, roots: readonly UnitPath[], played = roots): ServiceState {
  const runs = roots.flatMap((path) => view.runsOf(path));
  const [paths, execIds] = [new Set(roots), new Set(runs.map(({ execId }) => execId))];
  const { dispatches, timers, calls } = view.outstanding();
  const results = runsStillRead(played.flatMap((path) => view.runsOf(path))).filter((run) => !isOpen(run));
  return fork(view, roots, runs, [...runs.filter(isOpen), ...results], {
    dispatches: dispatches.filter(({ execId }) => execIds.has(execId)),
    timers: timers.filter(({ execId, path }) => (execId ? execIds.has(execId) : paths.has(path))),
    calls: calls.filter(({ service, connector }) => service !== view.name || execIds.has(connector.execId)),
  });
}

/** Waits pair runs of one execution day, so the units of results from before the oldest open run are never read. */
export function runsStillRead(runs: readonly Run[]): Run[] {
  const oldest = runs
    .filter((run) => isOpen(run) && run.root.scheduledAt !== undefined)
    .reduce((day, { executionDay }) => Math.min(day, executionDay), Infinity);
  return runs.filter((run) => isOpen(run) || run.executionDay >= oldest);
}

function isOpen({ root }: Run): boolean {
  return !hasEnded(root.status);
}

function fork(
  view: ServiceView,
  roots: readonly UnitPath[],
  runs: readonly Run[],
  withUnits: readonly Run[],
  outstanding: ReturnType<ServiceView['outstanding']>,
): ServiceState {
  view.requireLoaded(withUnits.map(({ execId }) => execId));
  // Typed whole, so that a new table cannot be forgotten here. Queues are the placer's, and no step waits for them.
  const stored: Required<Omit<StoredService, 'queuedJobs'>> = {
    occurrenceRecords: roots.flatMap((path) => view.occurrenceRecords.get(path) ?? []),
    definitions: view.definitions,
    control: view.control,
    registrations: roots.flatMap((path) => view.registrations.get(path) ?? []),
    releases: roots.flatMap((path) => {
      const releases = view.releases.get(path);
      return releases ? [[path, releases] as const] : [];
    }),
    runs,
    ...outstanding,
  };
  const state = createState(view.name, view.rules, stored);
  for (const { execId } of runs) state.loaded.add(execId);
  for (const run of withUnits) {
    const jobnet = view.jobnetOf(run.execId);
    const followsEdits = isPending(run) && jobnet === view.jobnet(run.path);
    const units = new Map(view.touchedUnits(run.execId));
    loadRun(state, run, { keptDefinition: followsEdits ? undefined : jobnet, units });
  }
  return state;
}
