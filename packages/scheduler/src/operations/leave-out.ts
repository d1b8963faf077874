import { hasEnded, type Message } from '@yakan/core-model';
import { reconsiderFollowers } from '../flow/end-unit.ts';
import { subtree } from '../flow/flow-graph.ts';
import { endedWell } from '../flow/predecessors.ts';
import type { Draft } from '../state/draft.ts';
import type { UnitRef } from '../state/run.ts';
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
}

/** Takes that back: the unit stands as it did, and is owed again if it was. */
export function takeBackIn(draft: Draft, ref: UnitRef): void {
  requireNotSuspended(draft, ref);
  draft.updateUnit(ref, { change: { ...draft.unit(ref).change, cancelled: undefined } });
  if (!draft.run(ref.execId).root.startedAt) return;
  for (const { path } of subtree(draft.node(ref))) {
    const at = { execId: ref.execId, path };
    const { status, relabelled, change } = draft.unit(at);
    if (status !== 'bypass' || !relabelled || change?.cancelled) continue;
    draft.updateUnit(at, {
      status: relabelled.was,
      reason: undefined,
      turn: undefined,
      relabelled: undefined,
    });
    reconsiderFollowers(draft, at);
  }
  followContents(draft, ref);
}
