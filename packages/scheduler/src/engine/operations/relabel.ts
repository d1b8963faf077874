import { hasEnded, type Status, statusClass } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { ancestors, type FlowNode } from '../../state/flow-graph.ts';
import { whyLeftOut } from '../../state/left-out.ts';
import type { UnitRef, UnitRun } from '../../state/run.ts';
import { jobnetEnd } from '../../state/tally.ts';
import { reconsiderFollowers, type UnitEnd } from '../flow/end-unit.ts';
import { endedWell } from '../flow/predecessors.ts';

/** Gives an ended unit another end, on the record. A jobnet takes along what in it has not ended well. */
export function relabel(draft: Draft, ref: UnitRef, end: UnitEnd, user: string | undefined): void {
  const give = (node: FlowNode, given: UnitEnd): void => {
    const at = { execId: ref.execId, path: node.path };
    draft.updateUnit(at, { ...given, ...marks(draft, draft.unit(at), given.status, user) });
    draft.visit(at);
    reconsiderFollowers(draft, at);
    for (const child of node.children) {
      const { status, code } = draft.unit({ ...at, path: child.path });
      if (child.unit.recovery || endedWell(status)) continue;
      give(child, { ...given, code, status: statusClass(status) === 'not-run' ? 'bypass' : given.status });
    }
  };
  give(draft.node(ref), end);
  followContents(draft, ref, user);
}

/** The end of a unit has changed, so the jobnets around it take the status that their contents now give. */
export function followContents(draft: Draft, ref: UnitRef, user?: string): void {
  for (const { path, parent } of ancestors(draft.node(ref))) {
    const jobnet = { execId: ref.execId, path };
    const unit = draft.unit(jobnet);
    const end = jobnetEnd(draft.tally(jobnet));
    if (!hasEnded(unit.status)) {
      draft.visit(jobnet);
      continue;
    }
    if (unit.startedAt && unit.endedAt) {
      if (['kill', 'interrupt', 'bypass', 'shutdown'].includes(unit.status)) continue;
      draft.updateUnit(jobnet, end);
    } else if (parent && !whyLeftOut(unit) && (unit.relabelled ?? isNotRun(unit))) {
      // It never started, and need not once nothing in it is left to run.
      const status = endedWell(end.status) ? end.status : 'unexec';
      if (status === unit.status) continue;
      draft.updateUnit(jobnet, { status, ...marks(draft, unit, status, user) });
      draft.visit(jobnet);
    }
    reconsiderFollowers(draft, jobnet);
  }
  // Readers keep what they make of an ended run for as long as its record is the same.
  draft.runsChanged(draft.updateRun(ref.execId, {}).path);
}

function marks(draft: Draft, unit: UnitRun, status: Status, user: string | undefined): Partial<UnitRun> {
  return {
    unfinished: undefined,
    turn: endedWell(status) ? (unit.turn ?? (isNotRun(unit) ? 'missed' : undefined)) : undefined,
    // Leaving a unit out twice must not hide what taking that back is to restore.
    relabelled: {
      was: (status === 'bypass' && unit.status === status && unit.relabelled?.was) || unit.status,
      at: draft.now,
      user,
    },
  };
}

function isNotRun({ status }: UnitRun): boolean {
  return statusClass(status) === 'not-run';
}
