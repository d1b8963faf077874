import { DAY_MS, hasEnded, type StatusClass, statusClass, type UnitPath } from '@yakan/core-model';
import { byScheduledStart, isPending, type Run, type ServiceView } from '@yakan/scheduler';

/** The most pressing first. `waiting` is past its time and kept back by something else, `done` the last 24 hours. */
export const GROUPS = ['failed', 'late', 'held', 'running', 'waiting', 'next', 'done'] as const;
export type Group = (typeof GROUPS)[number];

export type RunGroups = Readonly<Record<Group, readonly Run[]>>;

const FAILURES: readonly StatusClass[] = ['abnormal', 'not-run'];

/** Reads one record for each kept run, and the units only of those under way. */
export function groupRuns(view: ServiceView): RunGroups {
  // Worked out only for jobnets with an old failure.
  const latestEnds = new Map<UnitPath, number>();
  const isLatestEnd = ({ path, order }: Run): boolean => {
    const later = (latest: number, { root, order = 0 }: Run): number =>
      hasEnded(root.status) ? Math.max(latest, order) : latest;
    if (!latestEnds.has(path)) latestEnds.set(path, view.runsOf(path).reduce(later, 0));
    return order === latestEnds.get(path);
  };
  const groups: Record<Group, Run[]> = {
    failed: [],
    late: [],
    held: [],
    running: [],
    waiting: [],
    next: [],
    done: [],
  };
  for (const run of view.runs.values()) {
    const group = groupOf(view, run, isLatestEnd);
    if (group) groups[group].push(run);
  }
  const latestFirst = (a: Run, b: Run): number => (b.root.endedAt ?? view.now) - (a.root.endedAt ?? view.now);
  for (const group of GROUPS)
    groups[group].sort(group === 'failed' || group === 'done' ? latestFirst : byScheduledStart);
  // A jobnet that runs every ten minutes would leave room for no other.
  const seen = new Set<UnitPath>();
  groups.next = groups.next.filter(({ path }) => !seen.has(path) && seen.add(path));
  return groups;
}

function groupOf(view: ServiceView, run: Run, isLatestEnd: (run: Run) => boolean): Group | undefined {
  const { status, endedAt, scheduledAt, delays } = run.root;
  if (hasEnded(status)) {
    const isRecent = view.now - (endedAt ?? scheduledAt ?? 0) < DAY_MS;
    // A failure stays in sight for a day, and beyond that until the jobnet has another result.
    if (FAILURES.includes(statusClass(status))) return isRecent || isLatestEnd(run) ? 'failed' : undefined;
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
