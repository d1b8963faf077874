import {
  addMinutes,
  type AttemptId,
  hasEnded,
  type Instant,
  type Message,
  type Retry,
  type Unit,
} from '@yakan/core-model';
import type { Launched, Outcome, Report } from '@yakan/protocol/agent/protocol.ts';
import type { Draft } from '../../state/draft.ts';
import type { Attempt, UnitRef } from '../../state/run.ts';
import type { Dispatch } from '../../state/service-state.ts';
import { isEventJob, judgeEvent, passOn } from '../events/event-jobs.ts';
import { isRepeatingWatch, watchEnded, watchFired } from '../events/monitoring.ts';
import { watchForDelay } from '../flow/delays.ts';
import { endUnit, type UnitEnd } from '../flow/end-unit.ts';
import { predecessorResult } from '../flow/predecessors.ts';
import { queuedJobEnded, queuedJobStarted } from '../queues/queued-jobs.ts';
import { hasJob, killAttempts, openDispatches, updateAttempt } from './attempts.ts';
import { concludeBroadcast } from './broadcast.ts';
import { isRetried, judgeCode, judgeExit } from './end-judgment.ts';
import { verdict } from './judgment.ts';

/** Takes in what an agent says of an attempt. A repeated or stray report changes nothing. */
export function receiveReport(draft: Draft, report: Report): void {
  const dispatch = draft.dispatches.get(report.attemptId);
  if (!dispatch) return;
  if (report.kind === 'fired') return watchFired(draft, dispatch, report);
  const ref = { execId: dispatch.execId, path: dispatch.path };
  const exists = hasJob(draft, ref);

  if (report.startedAt !== undefined && !dispatch.started) {
    draft.dispatches.set(dispatch.attemptId, { ...dispatch, started: true });
    queuedJobStarted(draft, dispatch, report.startedAt);
    const attempt = exists
      ? attemptStarted(draft, ref, dispatch, report.startedAt, report.launched)
      : undefined;
    if (report.kind === 'started' && attempt?.broadcast) {
      const end = concludeBroadcast(draft, ref, attempt.broadcast);
      if (end) endUnit(draft, ref, end);
    }
  }
  if (report.kind === 'ended') {
    draft.dispatches.delete(dispatch.attemptId);
    if (dispatch.destination.kind === 'queue')
      queuedJobEnded(draft, dispatch, judgeOutcome(draft, ref, dispatch, report.outcome), report.endedAt);
    if (exists) attemptEnded(draft, ref, dispatch, report.outcome, report.endedAt);
    else if (isRepeatingWatch(dispatch)) watchEnded(draft, dispatch, report.outcome);
  }
}

/**
 * Ends an attempt without its host, which may have it all the same. The dispatch stays, as an order
 * to kill, and whatever the host says in the end is recorded beside the job's status.
 */
export function abandon(draft: Draft, attemptId: AttemptId, reason: Message): void {
  const dispatch = draft.dispatches.get(attemptId);
  if (!dispatch || dispatch.abandoned) return;
  draft.dispatches.set(attemptId, { ...dispatch, abandoned: true, kill: reason });
  if (isRepeatingWatch(dispatch)) return watchEnded(draft, dispatch, { kind: 'lost', reason });
  const own = endWithoutHost(dispatch, reason);
  queuedJobEnded(draft, dispatch, own, draft.now);
  const ref = { execId: dispatch.execId, path: dispatch.path };
  if (!hasJob(draft, ref)) return;
  const wasAwaited = openDispatches(draft, ref).some((open) => open.attemptId === attemptId);
  const broadcast = updateAttempt(draft, ref, dispatch, { overruled: true })?.broadcast;
  if (broadcast) updateAttempt(draft, ref, dispatch, { ...own, endedAt: draft.now });
  if (!wasAwaited || hasEnded(draft.run(ref.execId).root.status)) return;
  const end = broadcast ? concludeBroadcast(draft, ref, broadcast) : own;
  if (end) endUnit(draft, ref, end);
}

function endWithoutHost({ started, kill, placement, task }: Dispatch, reason: Message): UnitEnd {
  // Slurm may have started it since the host last spoke.
  if (started || kill || placement?.slurm) return { status: 'kill', code: -1, reason };
  if (task.kind !== 'process') return { status: 'fail', code: -1, reason };
  // `fail` would say that nothing ran, but it may be only the report of the start that is missing.
  const doubt = {
    en: `${reason.en}; it may have received the job and run it`,
    ja: `${reason.ja}。ホストがジョブを受け取り、実行した可能性があります`,
  };
  return { status: 'unknown', code: -1, reason: doubt };
}

export function beginReception(draft: Draft, attemptId: AttemptId, after: number): void {
  const dispatch = draft.dispatches.get(attemptId);
  if (!dispatch || dispatch.started) return;
  draft.dispatches.set(attemptId, { ...dispatch, fired: after });
  receiveReport(draft, { kind: 'started', attemptId, startedAt: draft.now });
}

export function timeOut(draft: Draft, ref: UnitRef): void {
  const reason = { en: 'it ran past its time-out (etm)', ja: '実行打ち切り時間（etm）を超えました' };
  killAttempts(draft, ref, reason);
}

/** Gives the attempt, if the job is waiting on it. */
function attemptStarted(
  draft: Draft,
  ref: UnitRef,
  dispatch: Dispatch,
  startedAt: Instant,
  launched: Launched | undefined,
): Attempt | undefined {
  const attempt = updateAttempt(draft, ref, dispatch, launched ? { startedAt, launched } : { startedAt });
  if (!attempt || attempt.overruled) return undefined;
  const unit = draft.unit(ref);
  if (attempt.broadcast && unit.status === 'running') return attempt;
  draft.updateUnit(ref, { status: 'running', startedAt: unit.startedAt ?? startedAt });
  draft.log('job-started', ref, { agent: attempt.agent, jobNumber: attempt.jobNumber });
  watchForDelay(draft, ref);

  // Counted on the manager's clock, since the agent's may differ.
  const job = draft.node(ref).unit;
  const minutes = 'timeoutMinutes' in job ? job.timeoutMinutes : undefined;
  const from = attempt.submittedAt <= startedAt && startedAt <= draft.now ? startedAt : draft.now;
  if (minutes) draft.setTimer('timeout', ref, addMinutes(from, minutes));
  return attempt;
}

function attemptEnded(
  draft: Draft,
  ref: UnitRef,
  dispatch: Dispatch,
  outcome: Outcome,
  endedAt: Instant,
): void {
  const own = judgeOutcome(draft, ref, dispatch, outcome);
  const attempt = updateAttempt(draft, ref, dispatch, { endedAt, ...own });
  const run = draft.run(ref.execId);
  if (!attempt || attempt.overruled || hasEnded(run.root.status)) return;
  if (outcome.kind === 'exited' && outcome.facts) passOn(draft, ref, outcome.facts);
  if (outcome.kind === 'exited' && outcome.macros) {
    draft.updateRun(run.execId, { passedMacros: { ...run.passedMacros, ...outcome.macros } });
  }

  const end = attempt.broadcast ? concludeBroadcast(draft, ref, attempt.broadcast) : own;
  if (!end) return;
  const { retries = 0, rerun } = draft.unit(ref);
  const retry = rerun?.retry ?? retryOf(draft.node(ref).unit);
  if (retry && !dispatch.kill && !run.stopped && isRetried(retry, retries, end)) {
    draft.setTimer('timeout', ref, undefined);
    draft.updateUnit(ref, {
      ...end,
      status: 'term-wait',
      retryAt: addMinutes(draft.now, retry.intervalMinutes),
    });
    draft.log('job-retried', ref, { code: end.code, agent: attempt.agent, jobNumber: attempt.jobNumber });
    draft.visit(ref);
  } else {
    endUnit(draft, ref, end, endedAt);
  }
}

export function retryOf(unit: Unit): Retry | undefined {
  return 'retry' in unit ? unit.retry : undefined;
}

function judgeOutcome(draft: Draft, ref: UnitRef, dispatch: Dispatch, outcome: Outcome): UnitEnd {
  if (outcome.kind === 'failed') return { status: 'fail', code: -1, reason: outcome.reason };
  if (outcome.kind === 'killed') return { status: 'kill', code: -1, reason: dispatch.kill ?? outcome.reason };
  if (outcome.kind === 'lost') return { status: 'unknown', code: -1, reason: outcome.reason };
  // A submit job has no end judgment of its own.
  if (!hasJob(draft, ref)) return judgeExit({ kind: 'threshold', abnormal: 0 }, outcome);

  const node = draft.node(ref);
  const job = node.unit;
  if (isEventJob(job)) return judgeEvent(job, outcome);
  if (job.kind === 'flexible-job' && 'file' in job.endJudgment) {
    // Its return code is that of the judgment, and not the program's.
    const end = judgeExit(job.endJudgment, outcome);
    return { ...end, code: end.status === 'normal' ? 0 : 1 };
  }
  if ('endJudgment' in job) return judgeExit(job.endJudgment, outcome);
  if (job.kind === 'mail-sending-job' || job.kind === 'event-sending-job')
    return judgeExit({ kind: 'threshold', abnormal: 0 }, outcome);
  const before = predecessorResult(draft, ref.execId, node).code;
  if (job.kind === 'passing-information-job') {
    const code = outcome.code || before;
    return { status: judgeCode(code, job.thresholds), code, reason: outcome.reason };
  }
  const wanted = job.kind === 'judgment-job' && job.judgment.kind === 'file' && job.judgment.exists;
  return verdict(outcome.file?.exists === wanted, before);
}
