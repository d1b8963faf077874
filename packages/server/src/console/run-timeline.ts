import { hasEnded, instant, isJobnet, type Status, statusClass, type UnitPath } from '@yakan/core-model';
import {
  criticalPath,
  type CriticalPath,
  type ExecId,
  type FlowNode,
  instantText,
  releaseOf,
  type ServiceView,
  type Step,
  type Steps,
  type Timeline,
  type UnitRun,
  waitConditionOf,
  waitTargets,
} from '@yakan/scheduler';
import { z } from 'zod';
import { runOperation } from '../ledger/run-operation.ts';
import { recentStatistics } from './recent-statistics.ts';
import { expectedTimeline, willHold } from './run-board.ts';

/** An attempt of a job, or the whole course of a unit that has none. */
export interface Stretch {
  readonly status: Status;
  /** Null if it has not started, or never did. */
  readonly startedAt: string | null;
  readonly endedAt: string | null;
}

export interface TimelineUnit {
  readonly path: UnitPath;
  readonly isJobnet: boolean;
  readonly status: Status;
  readonly willHold: boolean;
  readonly skipped: boolean;
  /** When its predecessors let it go. From then to its start it waited for something else. */
  readonly readyAt: string | null;
  readonly stretches: readonly Stretch[];
  readonly expected: { readonly startAt: string | null; readonly endAt: string | null } | null;
}

export interface RunTimeline {
  /** Parents first, in the order of definition. */
  readonly units: readonly TimelineUnit[];
  readonly critical: CriticalPath;
}

/** When each unit of a run waited and ran, and the run's critical path. */
export const showTimeline = runOperation(
  { name: 'console/timeline', need: 'view' },
  { execId: z.string() },
  async (call, { execId }): Promise<RunTimeline> => {
    const statistics = await recentStatistics(
      call,
      await call.service.read((view) => view.run(execId).path),
      execId,
    );
    return call.service.read((view) => {
      const run = view.run(execId);
      const expected = expectedTimeline(view, run, statistics);
      const nodes = [...view.graph(execId).values()];
      const steps = new Map(nodes.map((node) => [node.path, stepOf(view, execId, node, expected)]));
      const text = (at: number | undefined): string | null =>
        instantText(view, at === undefined ? undefined : instant(at));
      const unitOf = (node: FlowNode): TimelineUnit => {
        const unit = view.unit({ execId, path: node.path });
        const span = hasEnded(unit.status) ? undefined : expected.get(node.path);
        return {
          path: node.path,
          isJobnet: isJobnet(node.unit),
          status: unit.status,
          willHold: willHold(node.unit, unit),
          skipped: unit.change?.cancelled ?? false,
          readyAt: text(readyAt(view, execId, node, steps)),
          stretches: stretchesOf(unit).map(({ status = unit.status, startedAt, endedAt }) => ({
            status,
            startedAt: text(startedAt),
            endedAt: text(endedAt),
          })),
          expected: span ? { startAt: text(span.start), endAt: text(span.end) } : null,
        };
      };
      return {
        units: nodes.filter(({ parent }) => parent).map(unitOf),
        critical: criticalPath(steps, run.path),
      };
    });
  },
);

function stretchesOf(unit: UnitRun): readonly Partial<Pick<UnitRun, 'status' | 'startedAt' | 'endedAt'>>[] {
  if (unit.attempts?.length) return unit.attempts;
  return unit.startedAt === undefined && unit.endedAt === undefined ? [] : [unit];
}

function stepOf(view: ServiceView, execId: ExecId, node: FlowNode, expected: Timeline): Step {
  const { path } = node;
  const unit = view.unit({ execId, path });
  const start = unit.attempts?.at(-1)?.submittedAt ?? unit.startedAt;
  const ends: number[] = stretchesOf(unit).flatMap(({ endedAt }) => endedAt ?? []);
  if (statusClass(unit.status) === 'running') ends.push(Math.max(view.now, expected.get(path)?.end ?? 0));
  // An operator may have ended it later than its attempt did.
  else if (unit.endedAt !== undefined) ends.push(unit.endedAt);

  const awaited = start === undefined ? undefined : lastAwaited(view, execId, node);
  const releasedAt = unit.changeLog?.findLast(({ change }) => change.hold === false)?.at;
  const keepers = [
    { by: 'start-time', until: unit.scheduledAt ?? 0 },
    { by: 'hold', until: releasedAt ?? 0 },
    { by: 'wait-condition', until: awaited && awaited.execId !== execId ? awaited.at : 0 },
  ] as const;
  const [kept] = keepers
    .filter(({ until }) => until > 0 && until <= (start ?? 0))
    .sort((a, b) => b.until - a.until);
  const after = node.predecessors.map((before) => before.path);
  if (awaited?.execId === execId) after.push(awaited.path);
  return { path, after, afterAny: node.unit.kind === 'or-job', start, ends, kept };
}

/** The end that met a unit's wait condition, unless that came before its jobnet had even started. */
function lastAwaited(
  view: ServiceView,
  execId: ExecId,
  { path, parent }: FlowNode,
): { readonly execId: ExecId; readonly path: UnitPath; readonly at: number } | undefined {
  const condition = waitConditionOf(view, { execId, path });
  if (!condition || !parent) return undefined;
  const ended = waitTargets(view, { execId, path }, condition)
    .flatMap(({ found, met }) => {
      const at = found && met ? view.unit(found).endedAt : undefined;
      return found && at !== undefined ? { ...found, at } : [];
    })
    .sort((a, b) => a.at - b.at);
  const decisive = ended.at(condition.method === 'or' ? 0 : -1);
  const since = view.unit({ execId, path: parent.path }).startedAt ?? 0;
  return decisive && decisive.at > since ? decisive : undefined;
}

function readyAt(view: ServiceView, execId: ExecId, node: FlowNode, steps: Steps): number | undefined {
  const unitAt = ({ path }: FlowNode): UnitRun => view.unit({ execId, path });
  const [unit, step, jobnet] = [unitAt(node), steps.get(node.path), node.parent && unitAt(node.parent)];
  if (!step || !jobnet) return undefined;
  const start = unit.attempts?.[0]?.submittedAt ?? unit.startedAt;
  const isKeptBack =
    statusClass(unit.status) === 'waiting' &&
    statusClass(jobnet.status) === 'running' &&
    node.predecessors.every((before) => hasEnded(unitAt(before).status));
  if (start === undefined && !isKeptBack) return undefined;
  const after = node.predecessors.map(({ path }) => path);
  const at = releaseOf(steps, { ...step, after }, start ?? view.now)?.at ?? jobnet.startedAt;
  return at && Math.min(at, start ?? view.now);
}
