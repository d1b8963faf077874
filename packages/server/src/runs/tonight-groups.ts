import { DAY_MS, hasEnded, type StatusClass, statusClass, type UnitPath } from '@yakan/core-model';
import { byScheduledStart, isPending, type Run, type ServiceView } from '@yakan/scheduler';
import { keptFor } from '../selection/kept-for.ts';

/** The most pressing first. `waiting` is past its time and kept back by something else, `done` the last 24 hours. */
export const GROUPS = ['failed', 'late', 'held', 'running', 'waiting', 'next', 'done'] as const;
export type Group = (typeof GROUPS)[number];

export type RunGroups = Readonly<Record<Group, readonly Run[]>>;

const FAILURES: readonly StatusClass[] = ['abnormal', 'not-run'];

/** A root jobnet's runs, arranged so that its history need not be gone through. */
interface Arranged {
  readonly open: readonly Run[];
  /** Latest first. */
  readonly ended: readonly Run[];
  /** The failures that no later result makes up for: the last run's, and those of triggered runs. */
  readonly lasting: readonly Run[];
}

const arrange = keptFor((runs: readonly Run[]): Arranged => {
  const ended = runs.filter(({ root }) => hasEnded(root.status));
  const [last] = ended.toSorted((a, b) => (b.order ?? 0) - (a.order ?? 0));
  return {
    open: runs.filter(({ root }) => !hasEnded(root.status)),
    ended: ended.toSorted((a, b) => endOf(b) - endOf(a)),
    lasting: ended.filter((run) => hasFailed(run) && (run === last || (run.condition && run.root.startedAt))),
  };
});

function endOf({ root }: Run): number {
  return root.endedAt ?? root.scheduledAt ?? 0;
}

function hasFailed({ root }: Run): boolean {
  return FAILURES.includes(statusClass(root.status));
}

/** Reads the records of the last day's runs and of those to come, and the units only of those under way. */
export function groupRuns(view: ServiceView): RunGroups {
  const groups: Record<Group, Run[]> = {
    failed: [],
    late: [],
    held: [],
    running: [],
    waiting: [],
    next: [],
    done: [],
  };
  const isRecent = (run: Run): boolean => view.now - endOf(run) < DAY_MS;
  for (const path of view.jobnetsWithRuns()) {
    const { open, ended, lasting } = arrange(view.runsOf(path));
    for (const run of open) {
      const group = groupOfOpen(view, run);
      if (group) groups[group].push(run);
    }
    for (const run of ended) {
      if (!isRecent(run)) break;
      if (hasFailed(run)) groups.failed.push(run);
      // A monitoring that was cut short or never met is a trouble, and no work that is done.
      else if (!run.monitor || run.root.status === 'monitor-normal') groups.done.push(run);
    }
    // A failure stays listed for a day, and some beyond that.
    for (const run of lasting) if (!isRecent(run)) groups.failed.push(run);
  }
  const latestFirst = (a: Run, b: Run): number => (b.root.endedAt ?? view.now) - (a.root.endedAt ?? view.now);
  for (const group of GROUPS)
    groups[group].sort(group === 'failed' || group === 'done' ? latestFirst : byScheduledStart);
  // A jobnet that runs every ten minutes would leave room for no other.
  const seen = new Set<UnitPath>();
  groups.next = groups.next.filter(({ path }) => !seen.has(path) && seen.add(path));
  return groups;
}

function groupOfOpen(view: ServiceView, run: Run): Group | undefined {
  const { status, scheduledAt, delays } = run.root;
  if (status === 'no plan') return undefined;
  if (status === 'AB-cont') return 'failed';
  if (delays?.length) return 'late';
  if (status === 'holding') return 'held';
  if (isPending(run) && (scheduledAt ?? 0) > view.now) return 'next';
  if (status === 'monitoring') return 'waiting';
  if (statusClass(status) !== 'running') return status === 'condition-wait' ? undefined : 'waiting';
  return view.touchedUnits(run.execId).some(([, unit]) => unit.status === 'holding') ? 'held' : 'running';
}
