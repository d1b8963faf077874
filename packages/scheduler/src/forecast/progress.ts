import {
  findUnit,
  hasEnded,
  isJobnet,
  type Status,
  statusClass,
  type Unit,
  type UnitPath,
} from '@yakan/core-model';
import { awaitsMending, owedUnits } from '../engine/flow/owed.ts';
import type { Run } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';
import { type Standing, standingOf } from '../summary/summarize-run.ts';

/** How far a run has come. */
export interface Progress {
  readonly jobs: number;
  /** Ended without stopping anything. */
  readonly done: number;
  readonly failed: number;
  /** Not run and not left out. */
  readonly owed: number;
  readonly held: number;
  readonly running: number;
  /** The unit to look at first: the earliest failure, else one that is held, the longest running, or one that is owed. */
  readonly focus: (Standing & { readonly path: UnitPath; readonly isJobnet: boolean }) | null;
}

// An ended run's units are not in memory. Its record is replaced whenever one of them changes.
const ofEndedRuns = new WeakMap<Run, { readonly progress: Progress; readonly jobnet?: Unit }>();

export function progressOf(view: ServiceView, runs: readonly Run[]): Progress[] {
  // What a failed run owes depends on its jobnet's present definition too.
  const jobnetOf = (run: Run): Unit | undefined =>
    awaitsMending(run) ? findUnit(view.definitions, run.path) : undefined;
  const known = (run: Run): Progress | undefined => {
    const kept = ofEndedRuns.get(run);
    return kept?.jobnet === jobnetOf(run) ? kept?.progress : undefined;
  };
  view.requireLoaded(runs.filter((run) => !known(run)).map(({ execId }) => execId));
  return runs.map((run) => {
    const progress = known(run) ?? count(view, run);
    if (hasEnded(run.root.status)) ofEndedRuns.set(run, { progress, jobnet: jobnetOf(run) });
    return progress;
  });
}

function count(view: ServiceView, { execId }: Run): Progress {
  const nodes = [...view.graph(execId).values()].filter(({ parent }) => parent);
  const units = nodes.map(({ path, unit }) => ({
    path,
    isJobnet: isJobnet(unit),
    state: view.unit({ execId, path }),
    recovery: unit.recovery,
  }));
  const jobs = units.filter((unit) => !unit.isJobnet && !(unit.recovery && !unit.state.attempts));
  const having = (fits: (status: Status) => boolean, among = jobs): typeof units =>
    among.filter(({ state }) => fits(state.status));
  const failed = having((status) => statusClass(status) === 'abnormal' && status !== 'exec-deffer');
  const held = having((status) => status === 'holding', units);
  const running = having((status) => statusClass(status) === 'running');
  const owedPaths = new Set(owedUnits(view, execId));
  const owed = units.filter(({ path }) => owedPaths.has(path));
  const first = [failed, held, running, owed]
    .find((some) => some.length > 0)
    ?.reduce((a, b) => (timeOf(b.state) < timeOf(a.state) ? b : a));
  return {
    jobs: jobs.length,
    done: having((status) => statusClass(status) === 'normal' || status === 'warning').length,
    failed: failed.length,
    owed: owedPaths.size,
    held: held.length,
    running: running.length,
    focus: first
      ? { path: first.path, isJobnet: first.isJobnet, ...standingOf(view, first.state, first.state.status) }
      : null,
  };
}

function timeOf({ endedAt, startedAt }: { endedAt?: number; startedAt?: number }): number {
  return endedAt ?? startedAt ?? Infinity;
}
