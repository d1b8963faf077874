import { addDays, hasEnded, statusClass, type UnitPath } from '@yakan/core-model';
import { byScheduledStart, type Run, type ServiceView, simulatedRuns } from '@yakan/scheduler';
import {
  chooseRun,
  findGeneration,
  runsInOrder,
  type RunTarget,
  targetRun,
} from '../../selection/choose-run.ts';
import { type ListedPeriod, overlaps, periodFor } from './period.ts';
import type { ListingRequest, PeriodRequest } from './request.ts';

export interface ChosenGeneration {
  /** A simulated run exists only in a view of its own. */
  readonly view: ServiceView;
  readonly run: Run;
  readonly target: RunTarget;
  /** The target's unit in this run's root jobnet. */
  readonly path: UnitPath;
  /** Absent for a simulated run. */
  readonly number?: number;
  /** The target's next scheduled run. */
  readonly next?: Run;
  readonly period?: ListedPeriod;
}

/** A simulated run reaches into a calendar date from at most this many execution days before: a start at 47:59, and a long night. */
const REACH_DAYS = 3;

/** The generations of a target that a request means. `isOnly`: a generation that was named must be this target's. */
export function* chooseGenerations(
  view: ServiceView,
  target: RunTarget,
  { generation, generations, select }: ListingRequest,
  isOnly: boolean,
): Generator<ChosenGeneration> {
  const { past, coming } = runsInOrder(view, target);
  const next = coming.find(isScheduled);
  const numbered = (run: Run, number: number): ChosenGeneration => ({
    view,
    run,
    target,
    path: targetRun(target, run).ref.path,
    number,
    next,
  });
  const ofPast = (run: Run, index: number): ChosenGeneration => numbered(run, index + 1);
  const ofComing = (run: Run, index: number): ChosenGeneration => numbered(run, 0 - index);
  const chosen = (run: Run): ChosenGeneration =>
    coming.includes(run) ? ofComing(run, coming.indexOf(run)) : ofPast(run, past.indexOf(run));

  if (generation) {
    const named = isOnly
      ? chooseRun(view, target, generation, 'latest')
      : findGeneration(view, target, generation);
    if (named) yield chosen(named.run);
  } else if (generations === undefined) {
    const shown = past.length > 0 ? shownByDefault(past, select?.recursive === true) : coming.slice(0, 1);
    yield* shown.map(chosen);
  } else if (generations.kind === 'next') {
    const shown = next ?? coming[0] ?? past[0];
    if (shown) yield chosen(shown);
  } else if (generations.kind === 'latest') {
    const latest = generations.count === 'all' ? past : past.slice(0, generations.count);
    yield* latest.length > 0 ? latest.map(ofPast) : coming.slice(0, 1).map(ofComing);
  } else {
    yield* inPeriod(view, target, generations, past.map(ofPast).reverse().concat(coming.map(ofComing)), next);
  }
}

/**
 * The latest. Behind a start condition that is one which only waits, so it gives way to a run that has just
 * failed. A search adds every triggered run that failed, since a later one does not do its work.
 */
function shownByDefault(past: readonly Run[], isSearch: boolean): readonly Run[] {
  const hasFailed = ({ condition, root: { status } }: Run): boolean =>
    condition !== undefined && statusClass(status) === 'abnormal' && status !== 'exec-deffer';
  if (isSearch) return past.filter((run, index) => index === 0 || hasFailed(run));
  const triggered = past.find(({ condition }) => condition?.isMet !== false);
  return triggered && hasFailed(triggered) ? [triggered] : past.slice(0, 1);
}

function isScheduled({ root }: Run): boolean {
  return root.scheduledAt !== undefined && root.status !== 'no plan';
}

/** Each root jobnet's real runs and then its simulated ones, all in time order. */
function* inPeriod(
  view: ServiceView,
  target: RunTarget,
  request: PeriodRequest,
  real: readonly ChosenGeneration[],
  next: Run | undefined,
): Generator<ChosenGeneration> {
  const streams = target.candidates.flatMap(({ root, path }) => {
    const period = periodFor(view, root, request);
    const own = real.filter(({ run }) => run.path === root && mayBeIn(period, run));
    function* simulated(): Generator<ChosenGeneration> {
      const { first, last } = period.days;
      const reach = period.kind === 'calendar-dates' ? REACH_DAYS : 0;
      for (const each of simulatedRuns(view, root, {
        first: addDays(first, -reach),
        last: addDays(last, reach),
      }))
        if (mayBeIn(period, each.run)) yield { ...each, target, path, next, period };
    }
    const sorted = own.map((each) => ({ ...each, period })).sort((a, b) => byScheduledStart(a.run, b.run));
    return [sorted.values(), simulated()];
  });
  yield* inTimeOrder(streams);
}

/** Merges lazily, so that a period too long to list is refused before all its runs have been simulated. */
function* inTimeOrder(streams: readonly Iterator<ChosenGeneration, unknown>[]): Generator<ChosenGeneration> {
  const heads: { generation: ChosenGeneration; rest: Iterator<ChosenGeneration, unknown> }[] = [];
  const advance = (rest: Iterator<ChosenGeneration, unknown>): void => {
    const step = rest.next();
    if (!step.done) heads.push({ generation: step.value, rest });
  };
  streams.forEach(advance);
  for (;;) {
    const head = heads.sort((a, b) => byScheduledStart(a.generation.run, b.generation.run)).shift();
    if (!head) return;
    yield head.generation;
    advance(head.rest);
  }
}

/** By calendar dates each unit is judged later by its own times. This spares loading the runs that cannot have any. */
function mayBeIn(period: ListedPeriod, { executionDay, root }: Run): boolean {
  if (root.scheduledAt === undefined) return false;
  if (period.kind === 'execution-dates')
    return executionDay >= period.days.first && executionDay <= period.days.last;
  const start = root.startedAt ?? root.scheduledAt;
  return overlaps(period, start, hasEnded(root.status) ? Math.max(start, root.endedAt ?? start) : Infinity);
}
