import { type AttemptId, hasEnded, type Message, type Status, type UnitPath } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { subtree } from '../../state/flow-graph.ts';
import type { Attempt, ExecId, UnitRef, UnitRun } from '../../state/run.ts';
import type { Dispatch } from '../../state/service-state.ts';
import { endUnit } from '../flow/end-unit.ts';
import { updateAttempt } from '../jobs/attempts.ts';
import { isAwaited } from './remote-jobnet.ts';

type Standing = Pick<UnitRun, 'status' | 'code' | 'reason' | 'startedAt' | 'endedAt'>;

/** A unit inside a remote jobnet as the peer has it, under its name here. */
export interface MirroredUnit extends Standing {
  readonly path: UnitPath;
  readonly attempts: readonly Omit<Attempt, 'id' | 'jobNumber' | 'submittedAt'>[];
}

export interface RemoteEnd {
  readonly status: Status;
  readonly reason?: Message;
  /** What is on the peer stays there, for an operator to look at. */
  readonly kept?: boolean;
}

/** The stages of a remote attempt, in order. Each is committed before the next is begun, and may be repeated. */
export type RemoteNews =
  /** From here on it may have been registered. */
  | { readonly kind: 'defined' }
  | { readonly kind: 'registered'; readonly execId: ExecId }
  | { readonly kind: 'progress'; readonly status: Status; readonly units: readonly MirroredUnit[] }
  | ({ readonly kind: 'ended' } & RemoteEnd)
  | { readonly kind: 'cleaned-up' };

export function receiveRemoteNews(draft: Draft, attemptId: AttemptId, news: RemoteNews): void {
  const attempt = draft.dispatches.get(attemptId);
  if (!attempt) return;
  const ref = { execId: attempt.execId, path: attempt.path };
  const note = (patch: Dispatch['remote']): void =>
    draft.dispatches.set(attemptId, { ...attempt, started: true, remote: { ...attempt.remote, ...patch } });
  const awaited = isAwaited(draft, attempt);
  switch (news.kind) {
    case 'defined':
      if (awaited) updateAttempt(draft, ref, attempt, { startedAt: draft.now });
      return note({});
    case 'registered':
      return note({ execId: news.execId });
    case 'progress':
      if (!awaited) return;
      for (const unit of news.units) mirror(draft, attempt, unit);
      return showProgress(draft, ref, news.status);
    case 'ended':
      if (awaited) end(draft, ref, attempt, news);
      return news.kept ? draft.dispatches.delete(attemptId) : note({ isOver: true });
    case 'cleaned-up':
      return draft.dispatches.delete(attemptId);
  }
}

/** The attempts that a job inside has had during one attempt of its remote jobnet. */
export function mirroredAttempts({ attempts = [] }: UnitRun, attemptId: AttemptId): Attempt[] {
  return attempts.filter(({ id }) => id.startsWith(`${attemptId}.`));
}

function mirror(draft: Draft, { execId, attemptId }: Dispatch, unit: MirroredUnit): void {
  const { path, attempts: told, ...standing } = unit;
  const ref = { execId, path };
  if (!draft.graph(execId).has(path)) return;
  const before = draft.unit(ref);
  const known = mirroredAttempts(before, attemptId);
  const attempts = told.map((each, index): Attempt => {
    const id = known[index]?.id ?? `${attemptId}.${draft.count('attempts')}`;
    if (!known[index]) draft.effects.push({ kind: 'output-expected', attemptId: id, execId });
    return { ...each, id, jobNumber: 0, submittedAt: each.startedAt ?? draft.now };
  });
  const earlier = (before.attempts ?? []).filter((each) => !known.includes(each));
  // Why a unit was left out is known better here.
  const reason = before.unscheduled ?? standing.reason;
  draft.updateUnit(ref, { ...standing, reason, attempts: [...earlier, ...attempts] });
  if (hasEnded(standing.status)) draft.standDown(ref);
  draft.wake(path);
}

function showProgress(draft: Draft, ref: UnitRef, theirs: Status): void {
  const status = theirs === 'AB-cont' || theirs === 'WA-cont' ? theirs : 'running';
  if (status === draft.unit(ref).status) return;
  draft.updateUnit(ref, { status });
  const { parent } = draft.node(ref);
  if (parent) draft.visit({ execId: ref.execId, path: parent.path });
  else draft.runsChanged(ref.path);
}

function end(draft: Draft, ref: UnitRef, attempt: Dispatch, { status, reason }: RemoteEnd): void {
  const notRun = {
    en: `its remote jobnet ${ref.path} did not run it`,
    ja: `リモートジョブネット ${ref.path} で実行されませんでした`,
  };
  for (const { path } of [...subtree(draft.node(ref))].slice(1)) {
    const inner = { execId: ref.execId, path };
    if (hasEnded(draft.unit(inner).status)) continue;
    draft.standDown(inner);
    draft.updateUnit(inner, status === 'unknown' ? { status, reason } : { status: 'unexec', reason: notRun });
    draft.wake(path);
  }
  updateAttempt(draft, ref, attempt, { status, reason, endedAt: draft.now });
  endUnit(draft, ref, { status, reason });
}
