import {
  formatInstant,
  hasEnded,
  instant,
  type Message,
  statusClass,
  type UnitPath,
} from '@yakan/core-model';
import {
  type Delay,
  describeChanges,
  type ExecId,
  instantText,
  isPending,
  type Progress,
  progressOf,
  rootRef,
  type Run,
  type ServiceView,
  type Standing,
  standingOf,
  type Statistics,
  whatItWaitsFor,
} from '@yakan/scheduler';
import { z } from 'zod';
import { visibilityOf } from '../access/visibility.ts';
import { findService } from '../manager.ts';
import { type ServiceCall, serviceOperation } from '../operation/operation.ts';
import { surveyRuns } from '../runs/shared-survey.ts';
import { type Group, GROUPS } from '../runs/tonight-groups.ts';
import type { WithTroubles } from '../troubles/troubles.ts';
import { type ListedTrouble, visibleTroubles } from '../troubles/visible-troubles.ts';
import { recentStatistics } from './recent-statistics.ts';
import { expectedTimeline, willHold } from './run-board.ts';

export interface TonightRun extends Standing {
  readonly execId: ExecId;
  readonly path: UnitPath;
  readonly scheduledAt: string | null;
  /** It will be held when its time comes. */
  readonly willHold: boolean;
  /** The temporary changes that are in force in it. */
  readonly changes: Message | null;
  readonly delays: readonly Delay[];
  readonly endDeadline: string | null;
  /** If nothing more fails, and whatever is held goes on now. */
  readonly expectedEndAt: string | null;
  /** Null for what is done and what is to come. */
  readonly progress: Progress | null;
}

export interface Tonight {
  readonly troubles: readonly ListedTrouble[];
  readonly groups: Readonly<Record<Group, { readonly count: number; readonly runs: readonly TonightRun[] }>>;
}

/** The runs that an operator should know of, each in the most pressing group that fits. Only the listed ones are opened. */
export const showTonight = serviceOperation(
  { name: 'console/tonight', need: 'view' },
  {
    /** Only root jobnets with this in their full name. */
    search: z.string().max(1000).default(''),
    /** How many of each group are listed. */
    limits: z.partialRecord(z.enum(GROUPS), z.int().min(0).max(500)).default({}),
  },
  async (call: ServiceCall<WithTroubles>, { search, limits }): Promise<Tonight> => {
    const all = await surveyRuns(findService(call.manager, call.service.name));
    const visibility = await call.service.read(visibilityOf);
    const wanted = search.toLowerCase();
    const isShown = ({ path }: Run): boolean => path.toLowerCase().includes(wanted) && visibility.sees(path);
    const grouped = new Map(GROUPS.map((group) => [group, all[group].filter(isShown)]));
    const listed = (group: Group): Run[] => grouped.get(group)?.slice(0, limits[group] ?? 10) ?? [];
    const open = GROUPS.flatMap(listed).filter(({ root }) => !hasEnded(root.status));
    const statistics = new Map<UnitPath, Statistics>();
    // One at a time, so that a page takes one connection at most.
    for (const { path } of open) statistics.set(path, await recentStatistics(call, path));

    const troubles = (await visibleTroubles(call)).filter(
      ({ service, path, host, affects }) =>
        (service === null || service === call.service.name) &&
        [path, host, ...affects.map((unit) => unit.path)].some((name) =>
          name?.toLowerCase().includes(wanted),
        ),
    );

    return call.service.read((view) => {
      const shown = GROUPS.flatMap(listed).flatMap(({ execId }) => view.runs.get(execId) ?? []);
      view.requireLoaded(shown.filter((run) => !changesOfEndedRuns.has(run)).map(({ execId }) => execId));
      const entries = GROUPS.map((group) => {
        const runs = listed(group).flatMap(({ execId }) => view.runs.get(execId) ?? []);
        const progress = group === 'done' || group === 'next' ? [] : progressOf(view, runs);
        const rows = runs.map((run, at) => rowOf(view, run, statistics.get(run.path), progress[at]));
        return [group, { count: grouped.get(group)?.length ?? 0, runs: rows }];
      });
      return { troubles, groups: Object.fromEntries(entries) as Tonight['groups'] };
    });
  },
);

// An ended run's units are not in memory. Its record is replaced whenever one of them changes.
const changesOfEndedRuns = new WeakMap<Run, { readonly changes: Message | null }>();

function changesOf(view: ServiceView, run: Run): Message | null {
  const known = changesOfEndedRuns.get(run) ?? { changes: describeChanges(view, run) ?? null };
  if (hasEnded(run.root.status)) changesOfEndedRuns.set(run, known);
  return known.changes;
}

function rowOf(view: ServiceView, run: Run, statistics?: Statistics, progress?: Progress): TonightRun {
  const { execId, path, root } = run;
  // A run that has failed will not reach its end by itself.
  const end =
    statistics && root.status !== 'AB-cont'
      ? expectedTimeline(view, run, statistics).get(path)?.end
      : undefined;
  const isStuck = statusClass(root.status) === 'waiting' && (root.scheduledAt ?? Infinity) <= view.now;
  return {
    execId,
    path,
    ...standingOf(view, root, root.status),
    reason: (isStuck ? whatItWaitsFor(view, rootRef(run)) : null) ?? root.reason ?? null,
    scheduledAt: instantText(view, root.scheduledAt),
    willHold: isPending(run) && willHold(view.jobnetOf(execId), root),
    changes: changesOf(view, run),
    delays: root.delays ?? [],
    endDeadline: instantText(view, root.deadlines?.end),
    expectedEndAt: end === undefined ? null : formatInstant(instant(end), view.rules.zone),
    progress: progress ?? null,
  };
}
