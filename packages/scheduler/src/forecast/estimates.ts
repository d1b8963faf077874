import { hasEnded, isJobnet, MINUTE_MS, statusClass, type UnitPath } from '@yakan/core-model';
import { endedWell } from '../engine/flow/predecessors.ts';
import type { FlowNode } from '../state/flow-graph.ts';
import { rootRef, type Run, type UnitRun } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';

export type Statistics = ReadonlyMap<UnitPath, { readonly averageMs: number; readonly normalEnds?: number }>;

/** What is assumed of a job that has never ended normally. */
const UNKNOWN_TAKES_MS = MINUTE_MS;

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The units that take part, with their times. */
export type Timeline = ReadonlyMap<UnitPath, Span>;

/** What is known of one unit's place in time. */
interface Placement {
  readonly notBefore?: number;
  readonly start?: number;
  readonly end?: number;
  readonly earliestEnd?: number;
}

export function averageMs(statistics: Statistics, path: UnitPath): number {
  return statistics.get(path)?.averageMs ?? UNKNOWN_TAKES_MS;
}

/** When each unit of a run did, or should, start and end if nothing more fails. What runs ends at `earliestEnd` or later. */
export function forecast(
  view: ServiceView,
  run: Run,
  statistics: Statistics,
  earliestEnd?: number,
): Timeline {
  if (run.root.scheduledAt === undefined) return new Map();
  return layOut(view, run, statistics, run.root.scheduledAt, (node, unit) => {
    const { status, startedAt, endedAt, scheduledAt, retryAt } = unit;
    if (hasEnded(status)) {
      // What failed to start, or was skipped, still has a moment at which that happened.
      const moment = status === 'exec-deffer' ? run.root.scheduledAt : endedAt;
      const start = startedAt ?? (statusClass(status) === 'abnormal' ? moment : undefined);
      return start === undefined ? undefined : { start, end: startedAt ? (endedAt ?? start) : start };
    }
    if (statusClass(status) === 'running' && startedAt) return { start: startedAt, earliestEnd };
    if (status === 'no plan' || (node.unit.recovery && statusClass(status) === 'waiting')) return undefined;
    return { notBefore: Math.max(view.now, scheduledAt ?? 0, retryAt ?? 0) };
  });
}

/** A rerun that starts `at`, from the jobs that failed or from their successors. Empty when none has failed. */
export function rerunTimeline(
  view: ServiceView,
  run: Run,
  statistics: Statistics,
  at: number,
  from: 'failed' | 'next',
): Timeline {
  const hasFailed = ({ status }: UnitRun): boolean => statusClass(status) === 'abnormal';
  if (!view.touchedUnits(run.execId).some(([, unit]) => hasFailed(unit))) return new Map();
  return layOut(view, run, statistics, at, (node, unit) => {
    if (endedWell(unit.status) || unit.status === 'no plan' || unit.unscheduled) return undefined;
    if (node.unit.recovery && !hasFailed(unit)) return undefined;
    if (from === 'next' && hasFailed(unit) && !isJobnet(node.unit)) return undefined;
    return { notBefore: node.parent && unit.scheduledAt };
  });
}

/** Lays the units along the flow graph, each as early as it can go. One that `place` leaves out takes no time. */
function layOut(
  view: ServiceView,
  run: Run,
  statistics: Statistics,
  from: number,
  place: (node: FlowNode, unit: UnitRun) => Placement | undefined,
): Timeline {
  const timeline = new Map<UnitPath, Span>();
  const lay = (node: FlowNode, ready: number): number => {
    const placement = place(node, view.unit({ execId: run.execId, path: node.path }));
    if (!placement) return ready;
    const start = placement.start ?? Math.max(ready, placement.notBefore ?? ready);
    const expectedEnd = isJobnet(node.unit)
      ? layChildren(node, start)
      : start + averageMs(statistics, node.path);
    const end = placement.end ?? Math.max(expectedEnd, placement.earliestEnd ?? expectedEnd);
    timeline.set(node.path, { start, end });
    return end;
  };

  const layChildren = ({ children }: FlowNode, start: number): number => {
    const ends = new Map<FlowNode, number>();
    const open = new Map(children.map((child) => [child, child.predecessors.length]));
    // The queue grows as it is walked. Units on a loop never join it, just as they never run.
    const queue = children.filter(({ predecessors }) => predecessors.length === 0);
    let last = start;
    for (const child of queue) {
      const ready = child.predecessors.reduce(
        (latest, before) => Math.max(latest, ends.get(before) ?? 0),
        start,
      );
      const end = lay(child, ready);
      ends.set(child, end);
      last = Math.max(last, end);
      for (const successor of child.successors) {
        const left = (open.get(successor) ?? 0) - 1;
        open.set(successor, left);
        if (left === 0) queue.push(successor);
      }
    }
    return last;
  };

  lay(view.node(rootRef(run)), from);
  return timeline;
}
