import { statusClass } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import type { FlowNode } from '../../state/flow-graph.ts';
import type { ExecId, UnitRun } from '../../state/run.ts';
import { passOverContents, reconsiderFollowers } from './end-unit.ts';
import { whyLeftOut } from '../../state/left-out.ts';
import { predecessorGate } from './predecessors.ts';

// A unit can show an end before its turn: it was left out, or marked as done, while something before it was
// still owed. It lets nothing pass until that has ended well, or what follows it would overtake that work.

/** Keeps up with what comes before a unit that has ended. It never starts the unit. */
export function reviewTurn(draft: Draft, execId: ExecId, node: FlowNode): void {
  const ref = { execId, path: node.path };
  const unit = draft.unit(ref);
  const isBlocked = statusClass(unit.status) === 'not-run' && !draft.run(execId).stopped;
  const leftOut = isBlocked ? whyLeftOut(unit) : undefined;
  if (!unit.turn && !leftOut) return;

  const turn = turnOf(draft, execId, node);
  if (leftOut ? turn : turn === unit.turn) return;
  draft.updateUnit(ref, leftOut ? { status: 'bypass', reason: leftOut } : { turn });
  if (leftOut) passOverContents(draft, ref, node, 'bypass');
  reconsiderFollowers(draft, ref);
  for (const { path } of node.children) draft.visit({ execId, path });
}

function turnOf(draft: Draft, execId: ExecId, node: FlowNode): UnitRun['turn'] {
  const parent = node.parent && draft.unit({ execId, path: node.parent.path });
  if (parent?.turn) return parent.turn;
  if (parent && statusClass(parent.status) === 'waiting') return 'pending';
  if (parent && statusClass(parent.status) === 'not-run') return 'missed';
  const gate = predecessorGate(draft, execId, node, 'term-wait');
  if (gate?.kind === 'wait') return 'pending';
  return gate?.kind === 'end' && gate.status !== 'bypass' ? 'missed' : undefined;
}
