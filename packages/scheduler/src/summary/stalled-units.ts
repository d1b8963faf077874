import { isJob, statusClass, type UnitPath } from '@yakan/core-model';
import type { FlowNode } from '../flow/flow-graph.ts';
import { startGate } from '../flow/start-gate.ts';
import type { ExecId } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';

/** `behind` has ended, or waits only for other units of its own run. */
type Motion = 'moving' | 'blocked' | 'behind';

/**
 * When no job of a run is at work and no time is awaited, only an operator or another run can move it
 * on. These are then the units that it hangs on. While it can move by itself, there are none.
 */
export function stalledUnits(view: ServiceView, execId: ExecId): UnitPath[] {
  const blocked: UnitPath[] = [];
  for (const node of view.graph(execId).values()) {
    const motion = motionOf(view, execId, node);
    if (motion === 'moving') return [];
    if (motion === 'blocked') blocked.push(node.path);
  }
  return blocked;
}

function motionOf(view: ServiceView, execId: ExecId, { path, unit, parent }: FlowNode): Motion {
  const ref = { execId, path };
  const { status, reason, scheduledAt = view.now } = view.unit(ref);
  if (statusClass(status) === 'running') {
    // A connector has a reason once its target's service has answered.
    if (unit.kind === 'connector') return reason ? 'blocked' : 'moving';
    return isJob(unit) ? 'moving' : 'behind';
  }
  if (statusClass(status) !== 'waiting') return 'behind';

  const gate = startGate(view, ref);
  if (gate.kind !== 'wait') return 'moving';
  // A root that is already due waits `until` it expires, which starts nothing.
  if (!parent) return scheduledAt > view.now ? 'moving' : 'blocked';
  if (gate.until !== undefined) return 'moving';
  return gate.status === 'holding' || gate.parkedOn ? 'blocked' : 'behind';
}
