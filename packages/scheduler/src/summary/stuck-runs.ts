import {
  DAY_MS,
  hasEnded,
  type Instant,
  instant,
  type Message,
  MINUTE_MS,
  statusClass,
  type UnitPath,
} from '@yakan/core-model';
import { startGate } from '../engine/flow/start-gate.ts';
import { type ExecId, rootRef, type Run } from '../state/run.ts';
import type { Dispatch } from '../state/service-state.ts';
import type { ServiceView } from '../state/service-view.ts';

export interface StuckRun {
  readonly execId: ExecId;
  /** The unit that holds the run up. */
  readonly path: UnitPath;
  readonly state: 'queued' | 'running' | 'waiting';
  readonly since: Instant;
  /** What a waiting unit waits for. */
  readonly reason?: Message;
}

const PATIENCE_MS = { queued: 60 * MINUTE_MS, waiting: 60 * MINUTE_MS, running: DAY_MS };

/** The runs that have made no progress for long. Waiting for a set time or for an event is no fault. */
export function stuckRuns(view: ServiceView): StuckRun[] {
  const atWork = new Map<ExecId, Dispatch[]>();
  for (const dispatch of view.outstanding().dispatches) {
    if (dispatch.abandoned) continue;
    const others = atWork.get(dispatch.execId) ?? [];
    others.push(dispatch);
    atWork.set(dispatch.execId, others);
  }
  return view.runs.values().flatMap((run) => {
    if (hasEnded(run.root.status) || run.monitor || run.condition?.isMet === false) return [];
    const suspects = atWork.get(run.execId)?.flatMap((each) => slowJob(view, each)) ?? idleUnits(view, run);
    return suspects.find(({ state, since }) => view.now - since > PATIENCE_MS[state]) ?? [];
  });
}

function slowJob(view: ServiceView, { execId, path, attemptId, started, task }: Dispatch): StuckRun[] {
  const attempt = view.unit({ execId, path }).attempts?.find(({ id }) => id === attemptId);
  if (!attempt || (started && task.kind === 'watch')) return [];
  return [
    { execId, path, state: started ? 'running' : 'queued', since: attempt.startedAt ?? attempt.submittedAt },
  ];
}

function idleUnits(view: ServiceView, run: Run): StuckRun[] {
  const { execId, root, registeredAt } = run;
  const units = [[run.path, root] as const, ...view.touchedUnits(execId)];
  if (root.scheduledAt === undefined || root.scheduledAt > view.now) return [];
  const times = units.flatMap(([, { startedAt, rerunAt, endedAt }]) => [startedAt, rerunAt, endedAt]);
  const met = Object.values(run.condition?.met ?? {}).flatMap((macros) => Object.values(macros ?? {}));
  const since = [...times, root.scheduledAt, ...met.map(({ at }) => at)].reduce<number>(
    (latest, at) => Math.max(latest, at ?? 0),
    registeredAt,
  );
  const refs =
    statusClass(root.status) === 'waiting' ? [rootRef(run)] : units.map(([path]) => ({ execId, path }));
  const graph = view.graph(execId);
  return refs.flatMap((ref) => {
    const { status, parkedOn } = view.unit(ref);
    if (!graph.has(ref.path) || (status !== 'holding' && !parkedOn)) return [];
    const gate = startGate(view, ref);
    return gate.kind === 'wait'
      ? [{ ...ref, state: 'waiting' as const, since: instant(since), reason: gate.reason() }]
      : [];
  });
}
