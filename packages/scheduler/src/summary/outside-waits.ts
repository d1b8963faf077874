import { isJob, statusClass, type UnitPath } from '@yakan/core-model';
import { startGate } from '../engine/flow/start-gate.ts';
import type { FlowNode } from '../state/flow-graph.ts';
import type { ExecId } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';

export interface OutsideWaits {
  /** The units whose turn has come, but that wait for a time, an operator or another jobnet. */
  readonly waiting: readonly UnitPath[];
  /** They are all that is left: in this run and in every running one, no job is at work and no time is awaited. */
  readonly stalled: boolean;
}

/** `idle` has ended, or only follows other units of its own run. */
type Motion = 'working' | 'timed' | 'blocked' | 'idle';

export function outsideWaits(view: ServiceView, execId: ExecId): OutsideWaits {
  const nodes = [...view.graph(execId).values()];
  const waiting = nodes.filter((node) => ['timed', 'blocked'].includes(motionOf(view, execId, node)));
  // A job may have started the very jobnet that this run waits for.
  const othersMove = (): boolean =>
    view.runs.values().some((run) => statusClass(run.root.status) === 'running' && moves(view, run.execId));
  return {
    waiting: waiting.map(({ path }) => path),
    stalled: waiting.length > 0 && !moves(view, execId) && !othersMove(),
  };
}

function moves(view: ServiceView, execId: ExecId): boolean {
  return [...view.graph(execId).values()].some((node) =>
    ['working', 'timed'].includes(motionOf(view, execId, node)),
  );
}

function motionOf(view: ServiceView, execId: ExecId, { path, unit, parent }: FlowNode): Motion {
  const ref = { execId, path };
  const { status, reason, scheduledAt = view.now } = view.unit(ref);
  if (statusClass(status) === 'running') {
    // A connector has a reason once its target's service has answered.
    if (unit.kind === 'connector') return reason ? 'blocked' : 'working';
    return isJob(unit) || unit.kind === 'remote-jobnet' ? 'working' : 'idle';
  }
  if (statusClass(status) !== 'waiting') return 'idle';

  const gate = startGate(view, ref);
  if (gate.kind !== 'wait') return 'working';
  // A root that is already due waits `until` it expires, which starts nothing.
  if (!parent) return scheduledAt > view.now ? 'timed' : 'blocked';
  if (gate.until !== undefined) return 'timed';
  return gate.status === 'holding' || gate.parkedOn ? 'blocked' : 'idle';
}
