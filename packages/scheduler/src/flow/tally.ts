import { hasEnded, type Status, statusClass, type UnitPath } from '@yakan/core-model';
import type { FlowNode } from './flow-graph.ts';

/** Running counts around a unit, so that neither a wide join nor a large jobnet is ever scanned. */
export interface Tally {
  readonly endedPredecessors: number;
  readonly endedChildren: number;
  /** Children that went wrong, or are running with something inside that did. Recovery units do not count. */
  readonly abnormalChildren: number;
  readonly warningChildren: number;
}

export const NO_TALLY: Tally = {
  endedPredecessors: 0,
  endedChildren: 0,
  abnormalChildren: 0,
  warningChildren: 0,
};

interface Tallies {
  get(path: UnitPath): Tally | undefined;
  set(path: UnitPath, tally: Tally): unknown;
}

/** Adds a unit's status to the tallies of its neighbours, or takes it out again. */
export function countStatus(tallies: Tallies, node: FlowNode, status: Status, sign: 1 | -1): void {
  const add = ({ path }: FlowNode, count: keyof Tally): void => {
    const tally = tallies.get(path) ?? NO_TALLY;
    tallies.set(path, { ...tally, [count]: tally[count] + sign });
  };
  if (!node.parent) return;
  if (hasEnded(status)) {
    add(node.parent, 'endedChildren');
    for (const successor of node.successors) add(successor, 'endedPredecessors');
  }
  if (node.unit.recovery) return;
  if (status === 'AB-cont' || statusClass(status) === 'abnormal') add(node.parent, 'abnormalChildren');
  if (status === 'WA-cont' || status === 'warning') add(node.parent, 'warningChildren');
}

/** What a jobnet shows while it runs, and what it ends as, given its children so far. */
export function jobnetStatuses(tally: Tally): { readonly running: Status; readonly ended: Status } {
  if (tally.abnormalChildren > 0) return { running: 'AB-cont', ended: 'abnormal' };
  if (tally.warningChildren > 0) return { running: 'WA-cont', ended: 'warning' };
  return { running: 'running', ended: 'normal' };
}
