import { hasEnded, type Message, statusClass } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { ancestors, type FlowNode, subtree } from '../../state/flow-graph.ts';
import type { UnitRef } from '../../state/run.ts';
import { reconsiderFollowers } from '../flow/end-unit.ts';
import { whyLeftOut } from '../../state/left-out.ts';
import { endedWell } from '../flow/predecessors.ts';
import { note } from '../registration/notes.ts';
import { refusal, requireNotSuspended } from './refusal.ts';
import { followContents, relabel } from './relabel.ts';

const LEFT_OUT: Message = { en: 'an operator left it out', ja: 'オペレーターが実行対象から外しました' };

/** For a unit that has ended: it is no longer owed, and no rerun starts it unless it is named. */
export function leaveOut(draft: Draft, ref: UnitRef, user: string | undefined): void {
  requireNotSuspended(draft, ref);
  const { status, code, change } = draft.unit(ref);
  const { root, monitor } = draft.run(ref.execId);
  if (monitor ?? (endedWell(status) && !hasEnded(root.status))) {
    throw refusal(draft, ref, {
      en: 'it has ended, so there is nothing to leave out',
      ja: '終了しているため、実行中止できません',
    });
  }
  draft.updateUnit(ref, { change: { ...change, cancelled: true } });
  if (root.startedAt && !endedWell(status))
    relabel(draft, ref, { status: 'bypass', code, reason: LEFT_OUT }, user);
  for (const { path } of dependentsOf(draft.node(ref))) {
    const dependent = { execId: ref.execId, path };
    if (statusClass(draft.unit(dependent).status) !== 'not-run') continue;
    relabel(draft, dependent, { status: 'bypass', reason: LEFT_OUT }, user);
    note(draft, path, {
      en: `${path} is left out too, since it runs only if the judgment ${ref.path} is true.`,
      ja: `${path} は判定ジョブ ${ref.path} の従属ユニットのため、あわせて実行対象から外しました。`,
    });
  }
}

function dependentsOf(judgment: FlowNode): FlowNode[] {
  const dependents = judgment.successors.filter(({ judgedBy }) => judgedBy === judgment);
  return [...dependents, ...dependents.flatMap(dependentsOf)];
}

/** Takes that back: the unit stands as it did, and is owed again if it was. */
export function takeBackIn(draft: Draft, ref: UnitRef): void {
  requireNotSuspended(draft, ref);
  draft.updateUnit(ref, { change: { ...draft.unit(ref).change, cancelled: undefined } });
  if (!draft.run(ref.execId).root.startedAt) return;
  const isUnwanted = ({ judgedBy }: FlowNode): boolean =>
    judgedBy !== undefined && draft.unit({ ...ref, path: judgedBy.path }).status === 'normal-false';
  const top = draft.node(ref);
  const restored = [ref];
  for (const node of [top, ...dependentsOf(top)].flatMap((each) => [...subtree(each)])) {
    const at = { execId: ref.execId, path: node.path };
    const { status, relabelled } = draft.unit(at);
    const line = [node, ...ancestors(node)].map(({ path }) => draft.unit({ ...at, path }));
    if (status !== 'bypass' || line.some(whyLeftOut)) continue;
    // One that was passed over in its turn is owed too, unless a judgment did not want it.
    const was = relabelled?.was ?? status;
    if (was === 'bypass' && isUnwanted(node)) continue;
    draft.updateUnit(at, {
      status: hasEnded(was) && was !== 'bypass' ? was : 'unexec',
      reason: undefined,
      turn: undefined,
      relabelled: undefined,
    });
    reconsiderFollowers(draft, at);
    restored.push(at);
  }
  for (const at of restored.toReversed()) followContents(draft, at);
}
