import { type Message, type Status, statusClass, type UnitPath } from '@yakan/core-model';
import type { FlowNode } from '../../state/flow-graph.ts';
import { type ExecId, rootRef, type UnitRun } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';

// A unit that ended `unexec` is owed: its jobnets end well only once it has run, or has been left out.
// A recovery unit is never owed, since a good night does not run it.

const CANCELLED: Message = { en: 'an operator cancelled it', ja: '実行中止されました' };

/** Why the unit is to be bypassed when its turn comes, if it is. */
export function whyLeftOut({ change, unscheduled }: UnitRun): Message | undefined {
  if (change?.cancelled) return CANCELLED;
  return change?.movedFrom ? undefined : unscheduled;
}

/** The status that a unit counts as in its jobnet's own. */
export function countedStatus(unit: UnitRun): Status {
  if (unit.unfinished) return 'unexec';
  return statusClass(unit.status) === 'not-run' && whyLeftOut(unit) ? 'bypass' : unit.status;
}

/** What a run owes, in the order of definition. A jobnet is named only where nothing within it can be. */
export function owedUnits(view: ServiceView, execId: ExecId): UnitPath[] {
  const owedAt = (node: FlowNode): UnitPath[] => {
    const unit = view.unit({ execId, path: node.path });
    const status = countedStatus(unit);
    if (node.unit.recovery || status === 'bypass') return [];
    const within = node.remote ? [] : node.children.flatMap(owedAt);
    return within.length === 0 && statusClass(status) === 'not-run' ? [node.path] : within;
  };
  const run = view.run(execId);
  return run.monitor || !run.root.startedAt ? [] : view.node(rootRef(run)).children.flatMap(owedAt);
}
