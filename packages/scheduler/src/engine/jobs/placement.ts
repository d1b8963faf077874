import { type AttemptId, LOCAL_AGENT } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import type { Placement } from '../../state/service-state.ts';
import { queuedJobPlaced } from '../queues/queued-jobs.ts';
import { hasJob, updateAttempt } from './attempts.ts';

/** Records where an attempt runs. One that has its place keeps it. */
export function place(draft: Draft, attemptId: AttemptId, placement: Placement): void {
  const dispatch = draft.dispatches.get(attemptId);
  if (!dispatch || dispatch.placement) return;
  const { slurm } = placement;
  const task = slurm && dispatch.task.kind === 'process' ? { ...dispatch.task, slurm } : dispatch.task;
  draft.dispatches.set(attemptId, { ...dispatch, placement, task });
  queuedJobPlaced(draft, dispatch, placement.agent);
  const ref = { execId: dispatch.execId, path: dispatch.path };
  const host = placement.host === LOCAL_AGENT ? draft.rules.hostName : placement.host;
  // A flexible job has no execution agent, and goes on showing its destination.
  const by =
    dispatch.destination.kind === 'flexible' ? { relay: placement.relay } : { agent: placement.agent };
  if (hasJob(draft, ref)) updateAttempt(draft, ref, dispatch, { ...by, host });
}
