import { DAY_MS, hasEnded, type StatusClass, statusClass, type UnitPath } from '@yakan/core-model';
import { byScheduledStart, isPending, type Run, type ServiceView } from '@yakan/scheduler';
import { sightOf } from '../access/sight.ts';

/** The most pressing first. `waiting` is past its time and kept back by something else, `done` the last 24 hours. */
export const GROUPS = ['failed', 'late', 'held', 'running', 'waiting', 'next', 'done'] as const;
export type Group = (typeof GROUPS)[number];

const FAILURES: readonly StatusClass[] = ['abnormal', 'not-run'];

/** Reads one record for each kept run, and the units only of those under way. */
export function groupRuns(view: ServiceView, search: string): Record<Group, Run[]> {
  const sight = sightOf(view);
  const wanted = search.toLowerCase();
  const runs = view.runs.values().filter(({ path }) => path.toLowerCase().includes(wanted));
  const latestEnds = new Map<UnitPath, number>();
  for (const { path, order = 0, root } of runs)
    if (hasEnded(root.status) && order > (latestEnds.get(path) ?? 0)) latestEnds.set(path, order);

  const groups: Record<Group, Run[]> = {
    failed: [],
    late: [],
    held: [],
    running: [],
    waiting: [],
    next: [],
    done: [],
  };
  for (const run of runs) {
    const group = groupOf(view, run, run.order === latestEnds.get(run.path));
    if (group && sight.sees(run.path)) groups[group].push(run);
  }
  const latestFirst = (a: Run, b: Run): number => (b.root.endedAt ?? view.now) - (a.root.endedAt ?? view.now);
  for (const group of GROUPS)
    groups[group].sort(group === 'failed' || group === 'done' ? latestFirst : byScheduledStart);
  // A jobnet that runs every ten minutes would leave room for no other.
  const seen = new Set<UnitPath>();
  groups.next = groups.next.filter(({ path }) => !seen.has(path) && seen.add(path));
  return groups;
}

function groupOf(view: ServiceView, run: Run, isLatestEnd: boolean): Group | undefined {
  const { status, endedAt, scheduledAt, delays } = run.root;
  if (hasEnded(status)) {
    const isRecent = view.now - (endedAt ?? scheduledAt ?? 0) < DAY_MS;
    // A failure stays in sight for a day, and beyond that until the jobnet has another result.
    if (FAILURES.includes(statusClass(status))) return isRecent || isLatestEnd ? 'failed' : undefined;
    return isRecent ? 'done' : undefined;
  }
  if (status === 'no plan') return undefined;
  if (status === 'AB-cont') return 'failed';
  if (delays?.length) return 'late';
  if (status === 'holding') return 'held';
  if (isPending(run) && (scheduledAt ?? 0) > view.now) return 'next';
  if (status === 'monitoring') return 'waiting';
  if (statusClass(status) !== 'running') return status === 'condition-wait' ? undefined : 'waiting';
  return view.touchedUnits(run.execId).some(([, unit]) => unit.status === 'holding') ? 'held' : 'running';
}
