import { hasEnded, isJob, type Message, type Status, statusClass } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { type FlowNode, subtree } from '../../state/flow-graph.ts';
import type { UnitRef } from '../../state/run.ts';

export interface UnitEnd {
  readonly status: Status;
  readonly code?: number;
  readonly reason?: Message;
  readonly unfinished?: true;
}

const AFTER_WARNING: Partial<Record<Status, Status>> = {
  unexec: 'unexec-W',
  abnormal: 'abnormal-WR',
  kill: 'kill-WR',
  fail: 'fail-WR',
  unknown: 'unknown-WR',
};

/** Gives a unit its end status, and has everything that may care looked at. */
export function endUnit(draft: Draft, ref: UnitRef, end: UnitEnd, endedAt = draft.now): void {
  const { execId } = ref;
  const node = draft.node(ref);
  const ran = statusClass(end.status) !== 'not-run' && end.status !== 'bypass';
  if (statusClass(draft.unit(ref).status) === 'waiting') passOverContents(draft, ref, node, end.status);
  close(draft, ref, end, ran ? endedAt : undefined);
  if (ran) logEnd(draft, ref, node);

  for (const { path } of node.successors) draft.visit({ execId, path });
  if (node.parent) draft.visit({ execId, path: node.parent.path });
  else draft.runEnded(execId);
}

/** An end has been changed or taken back, so whatever is still waiting behind the unit must think again. */
export function reconsiderFollowers(draft: Draft, ref: UnitRef): void {
  for (const { path } of draft.node(ref).successors) draft.visit({ execId: ref.execId, path });
  draft.wake(ref.path);
}

function close(draft: Draft, ref: UnitRef, end: UnitEnd, endedAt: Draft['now'] | undefined): void {
  draft.standDown(ref);
  const { afterWarning, recovered } = draft.unit(ref).rerun ?? {};
  const { code, reason, unfinished } = end;
  const status = (afterWarning ? AFTER_WARNING[end.status] : undefined) ?? end.status;
  if (recovered && endedAt === undefined) draft.updateUnit(ref, { ...recovered, turn: 'missed' });
  else draft.updateUnit(ref, { status, code, reason, unfinished, endedAt, retryAt: undefined });
  // Those who wait for a root are woken later, once the end of its run has had its consequences.
  if (draft.node(ref).parent) draft.wake(ref.path);
}

/** A jobnet that ends without starting takes its contents with it. */
export function passOverContents(draft: Draft, { execId }: UnitRef, node: FlowNode, status: Status): void {
  const reason = {
    en: `its jobnet ${node.path} did not run`,
    ja: `上位の ${node.path} が実行されませんでした`,
  };
  for (const { path } of subtree(node)) {
    const own = draft.unit({ execId, path });
    if (own.turn) draft.visit({ execId, path });
    if (path === node.path || (hasEnded(own.status) && statusClass(own.status) !== 'not-run')) continue;
    close(draft, { execId, path }, { status: status === 'bypass' ? 'bypass' : 'unexec', reason }, undefined);
  }
}

function logEnd(draft: Draft, ref: UnitRef, node: FlowNode): void {
  const { status, code, reason, attempts, startedAt, rerunAt, endedAt } = draft.unit(ref);
  const kind = statusClass(status);
  const result = kind === 'normal' || kind === 'warning' ? kind : 'abnormal';
  const { agent, jobNumber } = attempts?.at(-1) ?? {};
  const from = rerunAt ?? startedAt;
  const tookMs = result === 'normal' && from && endedAt ? Math.max(0, endedAt - from) : undefined;
  draft.log(`${isJob(node.unit) ? 'job' : 'jobnet'}-${result}`, ref, {
    status,
    code,
    reason,
    agent,
    jobNumber,
    tookMs,
    ...(result === 'abnormal' && draft.tally(ref).abnormalChildren > 0 && { inherited: true }),
  });
}
