import { isJob, statusClass, type UnitPath } from '@yakan/core-model';
import type { FlowNode } from '../flow/flow-graph.ts';
import { startGate } from '../flow/start-gate.ts';
import type { ExecId } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';

export interface OutsideWaits {
  /** The units whose turn has come, but that wait for a time, an operator or another jobnet. */
  readonly waiting: readonly UnitPath[];
  /** No job is at work and no time is awaited, so the run will never move on by itself. */
  readonly stalled: boolean;
}

/** `idle` has ended, or only follows other units of its own run. */
type Motion = 'working' | 'timed' | 'blocked' | 'idle';

export function outsideWaits(view: ServiceView, execId: ExecId): OutsideWaits {
  const motions = new Set<Motion>();
  const waiting: UnitPath[] = [];
  for (const node of view.graph(execId).values()) {
    const motion = motionOf(view, execId, node);
    motions.add(motion);
    if (motion === 'timed' || motion === 'blocked') waiting.push(node.path);
  }
  return { waiting, stalled: motions.has('blocked') && !motions.has('working') && !motions.has('timed') };
}

function motionOf(view: ServiceView, execId: ExecId, { path, unit, parent }: FlowNode): Motion {
  const ref = { execId, path };
  const { status, reason, scheduledAt = view.now } = view.unit(ref);
  if (statusClass(status) === 'running') {
    // A connector has a reason once its target's service has answered.
    if (unit.kind === 'connector') return reason ? 'blocked' : 'working';
    return isJob(unit) ? 'working' : 'idle';
  }
  if (statusClass(status) !== 'waiting') return 'idle';

  const gate = startGate(view, ref);
  if (gate.kind !== 'wait') return 'working';
  // A root that is already due waits `until` it expires, which starts nothing.
  if (!parent) return scheduledAt > view.now ? 'timed' : 'blocked';
  if (gate.until !== undefined) return 'timed';
  return gate.status === 'holding' || gate.parkedOn ? 'blocked' : 'idle';
}
