import { type AttemptId, hasEnded, LOCAL_AGENT, type Message } from '@yakan/core-model';
import { isRepeatingWatch, watchEnded } from '../events/monitoring.ts';
import { endUnit } from '../flow/end-unit.ts';
import type { Draft } from '../state/draft.ts';
import type { Placement } from '../state/service-state.ts';
import { hasJob, openDispatch, updateAttempt } from './attempts.ts';

/** Records where an attempt runs. One that has its place keeps it. */
export function place(draft: Draft, attemptId: AttemptId, placement: Placement): void {
  const dispatch = draft.dispatches.get(attemptId);
  if (!dispatch || dispatch.placement) return;
  draft.dispatches.set(attemptId, { ...dispatch, placement });
  const ref = { execId: dispatch.execId, path: dispatch.path };
  const host = placement.host === LOCAL_AGENT ? draft.rules.hostName : placement.host;
  if (hasJob(draft, ref)) updateAttempt(draft, ref, dispatch, { agent: placement.agent, host });
}

/**
 * Ends a job without its host, which may have the attempt all the same. The dispatch stays, as an order
 * to kill, and whatever the host says in the end is recorded beside the job's status.
 */
export function abandon(draft: Draft, attemptId: AttemptId, reason: Message): void {
  const dispatch = draft.dispatches.get(attemptId);
  if (!dispatch || dispatch.abandoned) return;
  draft.dispatches.set(attemptId, { ...dispatch, abandoned: true, kill: reason });
  const ref = { execId: dispatch.execId, path: dispatch.path };
  if (isRepeatingWatch(dispatch)) return watchEnded(draft, dispatch, { kind: 'lost', reason });
  if (!hasJob(draft, ref) || openDispatch(draft, ref)?.attemptId !== attemptId) return;
  updateAttempt(draft, ref, dispatch, { overruled: true });
  if (hasEnded(draft.run(ref.execId).root.status)) return;
  endUnit(draft, ref, { status: dispatch.started || dispatch.kill ? 'kill' : 'fail', code: -1, reason });
}
