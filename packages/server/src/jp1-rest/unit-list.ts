import {
  childPath,
  childrenOf,
  hasEnded,
  type PlacedUnit,
  requireUnit,
  rootJobnetPath,
  unitNotFound,
  type UnitPath,
  walkUnits,
} from '@yakan/core-model';
import { appliedRelease, type Run, type ServiceView } from '@yakan/scheduler';
import { visibilityOf } from '../access/visibility.ts';
import { releaseOf } from '../runs/listing/list-runs.ts';
import { chooseRun, generationsOf } from '../selection/choose-run.ts';
import { isSelected } from '../selection/select-units.ts';
import { STATUSES } from './constants.ts';
import { readService, type WebRequest } from './endpoint.ts';
import { statusResource } from './status-resource.ts';
import { type UnitQuery, unitQueryOf } from './unit-query.ts';
import { execHostOf, type Generation, generationOf, holdAttrOf } from './unit-status.ts';

const MOST_ENTRIES = 1000;
/** A search is made in the engine's own turn, so it has to have an end. */
const MOST_EXAMINED = 200_000;

interface Candidate {
  readonly placed: PlacedUnit;
  readonly root?: UnitPath;
  readonly run?: Run;
}

export function listStatuses(request: WebRequest): Promise<object> {
  const query = unitQueryOf(request);
  const execId = query.generations.kind === 'one' ? query.generations.execId : undefined;
  return readService({ ...request, execId }, query.serviceName, (view) => search(view, query));
}

function search(view: ServiceView, query: UnitQuery): object {
  const { generations, statuses, host, delayStatus, holdPlan, releaseId } = query;
  const filtersStates =
    generations.kind !== 'none' && (statuses ?? host ?? delayStatus ?? holdPlan) !== undefined;
  const atMost = filtersStates ? MOST_EXAMINED : MOST_ENTRIES;
  const candidates: Candidate[] = [];
  for (const candidate of candidatesOf(view, query)) {
    if (releaseId !== undefined && releaseIdOf(view, candidate) !== releaseId) continue;
    if (candidates.push(candidate) > atMost) break;
  }
  view.requireLoaded([
    ...new Set(candidates.flatMap((each) => (each.run && readsUnits(each) ? each.run.execId : []))),
  ]);

  const found = candidates
    .slice(0, atMost)
    .map(({ placed, run }) => ({ placed, generation: run && generationOf(view, run, placed.path) }))
    .filter(({ generation }) => !filtersStates || (generation && fits(view, generation, query)));
  return {
    statuses: found
      .slice(0, MOST_ENTRIES)
      .map(({ placed, generation }) => statusResource(view, placed, generation)),
    all: candidates.length <= atMost && found.length <= MOST_ENTRIES,
  };
}

/** Clients poll root jobnets in loops, and that must not load all the units of their runs. */
function readsUnits({ placed: { path, unit }, root }: Candidate): boolean {
  return path !== root || ('hold' in unit && unit.wait !== undefined);
}

/** An entry for each unit and generation, and one for a unit that has none. */
function* candidatesOf(view: ServiceView, query: UnitQuery): Generator<Candidate> {
  const { name, comment, unitType, onlyUnregistered } = query;
  const visibility = visibilityOf(view);
  const runsByRoot = new Map<UnitPath, readonly Run[]>();
  for (const placed of unitsBelow(view, query)) {
    const { path, unit } = placed;
    if (name?.(unit.name) === false || comment?.(unit.comment ?? '') === false) continue;
    if (!isSelected(view, placed, { only: unitType }) || !visibility.sees(path)) continue;
    const root = rootJobnetPath(view.definitions, path);
    const isRegistered = root !== undefined && view.registrations.get(root) !== undefined;
    if (onlyUnregistered && (isRegistered || root === undefined)) continue;

    const runs = isRegistered ? (runsByRoot.get(root) ?? chosenRuns(view, root, query)) : [];
    if (isRegistered) runsByRoot.set(root, runs);
    if (runs.length === 0) yield { placed, root };
    for (const run of runs) yield { placed, root, run };
  }
}

function* unitsBelow(view: ServiceView, { location, searchLowerUnits }: UnitQuery): Generator<PlacedUnit> {
  const parent = requireUnit(view.definitions, location);
  // A job group may be named in any case, as the way to what it holds.
  if (parent.kind !== 'job-group' && !visibilityOf(view).sees(location)) throw unitNotFound(location);
  for (const unit of childrenOf(parent)) {
    const path = childPath(location, unit.name);
    yield* searchLowerUnits ? walkUnits(unit, path) : [{ path, unit }];
  }
}

/** Oldest first. */
function chosenRuns(
  view: ServiceView,
  root: UnitPath,
  { generations: choice, statuses }: UnitQuery,
): readonly Run[] {
  if (choice.kind === 'none') return [];
  const target = { path: root, candidates: [{ root, path: root }] };
  const { past, coming } = generationsOf(view, target);
  const runs = [...past.toReversed(), ...coming].map(({ run }) => run);
  switch (choice.kind) {
    case 'all':
      return runs;
    case 'current': {
      const current = runs.length > 0 ? chooseRun(view, target, undefined, 'next').run : undefined;
      // A monitoring generation is current too, beside the one that it has made.
      const wantsMonitoring = statuses?.includes(STATUSES.monitoring) === true;
      return runs.filter((run) => run === current || (wantsMonitoring && run.root.status === 'monitoring'));
    }
    case 'result':
      return past.flatMap(({ run }) => (hasEnded(run.root.status) ? [run] : [])).slice(0, 1);
    case 'one':
      return runs.filter(({ execId }) => execId === choice.execId);
    case 'period':
      return runs.filter(({ root: { status, scheduledAt, startedAt, endedAt } }) => {
        const start = startedAt ?? scheduledAt ?? Infinity;
        const end = hasEnded(status) ? (endedAt ?? start) : view.now;
        return start <= choice.to && Math.max(start, end) >= choice.from;
      });
  }
}

function releaseIdOf(view: ServiceView, { root, run }: Candidate): string | null | undefined {
  if (run) return releaseOf(view, run);
  return root && appliedRelease(view.releases.get(root))?.id;
}

function fits(view: ServiceView, generation: Generation, query: UnitQuery): boolean {
  const { statuses, host, delayStatus, holdPlan } = query;
  const { state } = generation;
  return (
    statuses?.includes(STATUSES[state.status]) !== false &&
    host?.(execHostOf(view, state)) !== false &&
    delayStatus?.some((delay) => state.delays?.includes(delay)) !== false &&
    (holdPlan === undefined || holdPlan === !['NO', 'RELEASE'].includes(holdAttrOf(generation)))
  );
}
