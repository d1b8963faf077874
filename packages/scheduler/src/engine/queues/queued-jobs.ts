/** Keeps the record of a queued job in step with its dispatch. */
import { addMinutes, DAY_MS, instant, type Instant, type Message } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { type QueuedJob, queuedJobKey } from '../../state/queued-job.ts';
import { type Dispatch, type QueueTimerKind, timerKey } from '../../state/service-state.ts';
import type { UnitEnd } from '../flow/end-unit.ts';
import { jobNumberOf, requestKill } from '../jobs/attempts.ts';

const KEPT_DAYS = 7;

/**
 * Makes the next attempt's job number one that names a single job in the whole manager: the scheduler
 * services take the numbers in turn, and one that has come round again is passed over while in use.
 */
export function reserveJobNumber(draft: Draft): number {
  const { services } = draft.rules;
  const turn = services.indexOf(draft.name);
  for (; ; draft.count('attempts')) {
    const number = jobNumberOf(draft.control.attempts);
    const earlier = draft.queuedJobs.get(queuedJobKey(number));
    if ((turn < 0 || (number - 1) % services.length === turn) && (!earlier || earlier.end)) return number;
  }
}

export function addQueuedJob(draft: Draft, job: QueuedJob): void {
  setTimer(draft, 'queued-expiry', job, undefined);
  setTimer(draft, 'queued-start', job, job.notBefore);
  saveQueuedJob(draft, job);
}

export function saveQueuedJob(draft: Draft, job: QueuedJob): void {
  draft.queuedJobs.set(queuedJobKey(job.number), job);
  const dispatch = draft.dispatches.get(job.attemptId);
  const deferred = job.held === true || job.notBefore !== undefined;
  if (dispatch && (dispatch.deferred ?? false) !== deferred)
    draft.dispatches.set(job.attemptId, { ...dispatch, deferred });
}

export function queuedJobPlaced(draft: Draft, dispatch: Dispatch, agent: string): void {
  const job = openJobOf(draft, dispatch);
  if (job) saveQueuedJob(draft, { ...job, agent });
}

export function queuedJobStarted(draft: Draft, dispatch: Dispatch, startedAt: Instant): void {
  const job = openJobOf(draft, dispatch);
  if (!job) return;
  saveQueuedJob(draft, { ...job, startedAt });
  if (job.timeoutMinutes) setTimer(draft, 'queued-timeout', job, addMinutes(draft.now, job.timeoutMinutes));
}

export function queuedJobEnded(draft: Draft, dispatch: Dispatch, end: UnitEnd, at: Instant): void {
  const job = openJobOf(draft, dispatch);
  if (!job) return;
  saveQueuedJob(draft, { ...job, end: { at, status: end.status, code: end.code, reason: end.reason } });
  setTimer(draft, 'queued-start', job, undefined);
  setTimer(draft, 'queued-timeout', job, undefined);
  setTimer(draft, 'queued-expiry', job, instant(draft.now + KEPT_DAYS * DAY_MS));
}

export function killQueuedJob(draft: Draft, job: QueuedJob, reason: Message): void {
  const dispatch = draft.dispatches.get(job.attemptId);
  if (dispatch) requestKill(draft, dispatch, reason);
}

export function fireQueueTimer(draft: Draft, kind: QueueTimerKind, key: string): void {
  const job = draft.queuedJobs.get(key);
  if (!job) return;
  if (kind === 'queued-expiry') return draft.queuedJobs.delete(key);
  if (kind === 'queued-start') return saveQueuedJob(draft, { ...job, notBefore: undefined });
  saveQueuedJob(draft, { ...job, timedOut: true });
  killQueuedJob(draft, job, {
    en: 'it ran past its time-out (-el)',
    ja: '実行打ち切り時間（-el）を超えました',
  });
}

function openJobOf(draft: Draft, { destination, serial, attemptId }: Dispatch): QueuedJob | undefined {
  if (destination.kind !== 'queue') return undefined;
  const job = draft.queuedJobs.get(queuedJobKey(jobNumberOf(serial)));
  return job?.attemptId === attemptId && !job.end ? job : undefined;
}

function setTimer(draft: Draft, kind: QueueTimerKind, job: QueuedJob, dueAt: Instant | undefined): void {
  const timer = { kind, path: queuedJobKey(job.number) };
  if (dueAt === undefined) draft.timers.delete(timerKey(timer));
  else draft.timers.set(timerKey(timer), { ...timer, dueAt });
}
