import {
  formatDay,
  formatInstant,
  statusClass,
  hasEnded,
  instant,
  isJobnet,
  type Message,
  type Unit,
  type UnitPath,
} from '@yakan/core-model';
import {
  type Delay,
  type ExecId,
  type FlowNode,
  forecast,
  instantText,
  type Run,
  type ServiceView,
  type Standing,
  standingOf,
  type Statistics,
  type Timeline,
  type UnitRun,
  whatItWaitsFor,
} from '@yakan/scheduler';
import { z } from 'zod';
import { runOperation } from '../ledger/run-operation.ts';
import { recentStatistics } from './recent-statistics.ts';

export interface BoardUnit extends Standing {
  readonly path: UnitPath;
  /** The `ty` code. */
  readonly type: string;
  readonly isJobnet: boolean;
  readonly comment: string | null;
  readonly scheduledAt: string | null;
  readonly delays: readonly Delay[];
  /** Left out where it only waits for its predecessors. */
  readonly waitsFor: Message | null;
  /** It will be held when its turn comes. */
  readonly willHold: boolean;
  /** An operator has taken it out of this run. */
  readonly skipped: boolean;
  readonly attempts: number;
  /** The average of its latest first tries that ended well, in other runs. */
  readonly usualMs: number | null;
  /** If nothing more fails. Null once it has ended, and while nothing in its run has a past to go by. */
  readonly expected: { readonly startAt: string; readonly endAt: string } | null;
}

export interface RunBoard extends BoardUnit {
  readonly execId: ExecId;
  readonly executionDate: string;
  readonly registeredBy: string;
  readonly endDeadline: string | null;
  /** Everything below the root: parents first, in the order of definition. */
  readonly units: readonly BoardUnit[];
}

/** One run, as the console's page of it shows it. */
export const showRunBoard = runOperation(
  { name: 'console/run', need: 'view' },
  { execId: z.string(), onlyHeld: z.boolean().optional().describe('Leave out the units that are not held.') },
  async (call, { execId, onlyHeld }): Promise<RunBoard> => {
    const statistics = await recentStatistics(
      call,
      await call.service.read((view) => view.run(execId).path),
      execId,
    );
    return call.service.read((view) => {
      const run = view.run(execId);
      const timeline = expectedTimeline(view, run, statistics);
      const unitOf = (node: FlowNode): BoardUnit => boardUnit(view, execId, node, statistics, timeline);
      return {
        ...unitOf(view.node({ execId, path: run.path })),
        execId,
        executionDate: formatDay(run.executionDay),
        registeredBy: run.registeredBy,
        endDeadline: instantText(view, run.root.deadlines?.end),
        units: [...view.graph(execId).values()]
          .filter(
            ({ parent, path }) => parent && (!onlyHeld || view.unit({ execId, path }).status === 'holding'),
          )
          .map(unitOf),
      };
    });
  },
);

/** Empty where it would be a guess. */
export function expectedTimeline(view: ServiceView, run: Run, statistics: Statistics): Timeline {
  if (hasEnded(run.root.status) || run.monitor || statistics.size === 0) return new Map();
  return forecast(view, run, statistics, view.now);
}

export function willHold(defined: Unit, { status, change }: UnitRun): boolean {
  if (!['waiting', 'not-run'].includes(statusClass(status)) || status === 'holding') return false;
  return change?.hold ?? ('hold' in defined && defined.hold === 'always');
}

export function boardUnit(
  view: ServiceView,
  execId: ExecId,
  { path, unit: defined, parent, predecessors }: FlowNode,
  statistics: Statistics,
  timeline: Timeline,
): BoardUnit {
  const ref = { execId, path };
  const unit = view.unit(ref);
  const statusOf = (node: FlowNode): Standing['status'] => view.unit({ execId, path: node.path }).status;
  const isUnreached =
    unit.status === 'term-wait' &&
    parent !== undefined &&
    (statusClass(statusOf(parent)) === 'waiting' ||
      predecessors.some((before) => !hasEnded(statusOf(before))));
  const span = hasEnded(unit.status) ? undefined : timeline.get(path);
  const text = (at: number): string => formatInstant(instant(at), view.rules.zone);
  return {
    path,
    type: defined.type,
    isJobnet: isJobnet(defined),
    comment: defined.comment ?? null,
    ...standingOf(view, unit, unit.status),
    scheduledAt: instantText(view, unit.scheduledAt),
    delays: unit.delays ?? [],
    waitsFor: isUnreached ? null : whatItWaitsFor(view, ref),
    willHold: willHold(defined, unit),
    skipped: unit.change?.cancelled ?? false,
    attempts: unit.attempts?.length ?? 0,
    usualMs: statistics.get(path)?.averageMs ?? null,
    expected: span ? { startAt: text(span.start), endAt: text(span.end) } : null,
  };
}
