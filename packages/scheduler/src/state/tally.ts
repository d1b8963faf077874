import { hasEnded, type Message, type Status, statusClass, type UnitPath } from '@yakan/core-model';
import type { FlowNode } from './flow-graph.ts';
import type { UnitRun } from './run.ts';

/** Running counts around a unit, so that neither a wide join nor a large jobnet is ever scanned. */
export interface Tally {
  readonly endedPredecessors: number;
  readonly endedChildren: number;
  /** Children that went wrong, or are running with something inside that did. Recovery units do not count. */
  readonly abnormalChildren: number;
  readonly warningChildren: number;
  /** Children that have not run and are not left out, or that hold such units. */
  readonly owedChildren: number;
}

export const NO_TALLY: Tally = {
  endedPredecessors: 0,
  endedChildren: 0,
  abnormalChildren: 0,
  warningChildren: 0,
  owedChildren: 0,
};

const UNFINISHED: Message = { en: 'units in it have not run', ja: '未実行のユニットが残っています' };

interface Tallies {
  get(path: UnitPath): Tally | undefined;
  set(path: UnitPath, tally: Tally): unknown;
}

/** Adds a unit's counted status to the tallies of its neighbours, or takes it out again. */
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
  if (statusClass(status) === 'not-run') add(node.parent, 'owedChildren');
}

/** What a jobnet shows while it runs. */
export function jobnetProgress(tally: Tally): Status {
  if (tally.abnormalChildren > 0) return 'AB-cont';
  return tally.warningChildren > 0 ? 'WA-cont' : 'running';
}

/** What a jobnet ends as, given its children. */
export function jobnetEnd(tally: Tally): Pick<UnitRun, 'status' | 'reason' | 'unfinished'> {
  const plainly = (status: Status): ReturnType<typeof jobnetEnd> => ({
    status,
    reason: undefined,
    unfinished: undefined,
  });
  if (tally.abnormalChildren > 0) return plainly('abnormal');
  if (tally.owedChildren > 0) return { status: 'abnormal', reason: UNFINISHED, unfinished: true };
  return plainly(tally.warningChildren > 0 ? 'warning' : 'normal');
}
