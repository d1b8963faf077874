import { hasEnded, type Message, statusClass, YakanError } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { type ExecId, isPending, rootRef, type Run } from '../../state/run.ts';
import { SERVICE } from '../../state/service-state.ts';
import { hangUp } from '../flow/connectors.ts';
import { isOwedBeforeStop } from '../flow/root-gates.ts';
import { overrule } from '../jobs/attempts.ts';
import { stopRun } from '../operations/stop-run.ts';
import { restartSubmitJobs } from '../queues/operate-queued-job.ts';
import { recoverMissedRuns } from '../registration/clock-set-back.ts';
import { discardRun, standDownRun } from '../registration/generations.ts';
import { forgetCancellations } from '../registration/leave.ts';
import { occurrenceOfRun } from '../registration/occurrence-claims.ts';
import { passRun } from '../registration/planner.ts';
import { settleOccurrence } from '../registration/record-occurrences.ts';
import { upgradePlans } from '../registration/upgrade-plans.ts';
import { abandonRun, activeRuns } from './abandon-run.ts';
import { settleRestore } from './restore.ts';

export interface StartRequest {
  /** Hot: what was running goes on. Warm: it is given an end status. Cold: all registrations are erased. */
  readonly mode: 'hot' | 'warm' | 'cold';
  readonly leaveOut?: 'overdue' | 'today';
  readonly suppressed?: boolean;
}

/** After today's schedule, the running jobnets, or the running jobs; killing the jobs; or at once. */
export type StopMode = 'schedule' | 'jobnets' | 'jobs' | 'kill' | 'now';

const WARM_STARTED: Message = {
  en: 'the service was warm-started while it ran',
  ja: '実行中にサービスがウォームスタートしました',
};

/** A manager has taken the service over. An operator's stop or suppression outlasts that. */
export function takeOver(draft: Draft): void {
  upgradePlans(draft);
  settleRestore(draft);
  recoverMissedRuns(draft);
  if (!draft.control.running) return;
  draft.control = { ...draft.control, startedAt: draft.now };
  draft.log('service-started');
}

export function startService(draft: Draft, { mode, leaveOut, suppressed }: StartRequest): void {
  upgradePlans(draft);
  settleRestore(draft);
  recoverMissedRuns(draft);
  if (mode === 'warm')
    for (const run of activeRuns(draft)) if (!run.monitor) abandonRun(draft, run, WARM_STARTED);
  if (mode === 'cold') eraseRegistrations(draft);
  if (mode !== 'hot') restartSubmitJobs(draft, mode);
  draft.control = {
    ...draft.control,
    running: true,
    stopping: undefined,
    suppressed: draft.control.suppressedByRestore ?? suppressed ?? false,
    startedAt: draft.now,
    leftOut: leaveOut && mode !== 'hot' ? { runs: leaveOut, at: draft.now } : undefined,
  };
  draft.log('service-started');
  draft.wake(SERVICE);
}

export function stopService(draft: Draft, mode: StopMode): void {
  if (!draft.control.running) {
    throw new YakanError('wrong-state', {
      en: `The scheduler service ${draft.name} is already stopped.`,
      ja: `スケジューラーサービス ${draft.name} はすでに停止しています。`,
    });
  }
  if (mode === 'now') {
    markStopped(draft);
    return;
  }
  for (const run of activeRuns(draft)) {
    // A start condition may never end by itself.
    if (run.monitor) stopRun(draft, run, 'interrupt');
    else if (mode === 'jobs' || mode === 'kill') stopRun(draft, run, mode === 'kill' ? 'kill' : 'interrupt');
  }
  draft.control = {
    ...draft.control,
    stopping: { after: mode === 'kill' ? 'jobs' : mode, since: draft.now },
  };
}

export function withdrawStop(draft: Draft): void {
  const after = draft.control.stopping?.after;
  if (after !== 'schedule' && after !== 'jobnets') {
    throw new YakanError('wrong-state', {
      en: `${draft.name} is not waiting to stop after its schedule or its jobnets.`,
      ja: `${draft.name} はスケジュール制限・ジョブネット制限の停止待ちではありません。`,
    });
  }
  draft.control = { ...draft.control, stopping: undefined };
  draft.wake(SERVICE);
}

export function suppress(draft: Draft, suppressed: boolean): void {
  const suppressedByRestore = suppressed ? draft.control.suppressedByRestore : undefined;
  draft.control = { ...draft.control, suppressed, suppressedByRestore };
  draft.wake(SERVICE);
}

/** Completes a stop once nothing that it waits for is left. */
export function finishStopping(draft: Draft): void {
  if (!draft.control.stopping) return;
  const holdsUp = (run: Run): boolean =>
    statusClass(run.root.status) === 'running' ||
    (!hasEnded(run.root.status) && isOwedBeforeStop(draft, run));
  if (!draft.runs.values().some(holdsUp)) markStopped(draft);
}

/** The engine could not take a step for this run. It is closed with the reason, and no other is harmed. */
export function shutDownRun(draft: Draft, execId: ExecId, reason: Message): void {
  const run = draft.run(execId);
  standDownRun(draft, run);
  const occurrence = isPending(run) && occurrenceOfRun(run);
  if (occurrence) settleOccurrence(draft, run.path, { ...occurrence, fate: 'skipped' });
  passRun(draft, run);
  draft.updateUnit(rootRef(run), { status: 'shutdown', reason, endedAt: draft.now });
  draft.updateRun(execId, { order: run.order ?? draft.count('runOrders') });
  draft.log('jobnet-shutdown', rootRef(run), { status: 'shutdown', reason });
  draft.effects.push({ kind: 'run-ended', run: draft.run(execId) });
}

function markStopped(draft: Draft): void {
  draft.control = { ...draft.control, running: false, stopping: undefined };
  draft.log('service-stopped');
}

function eraseRegistrations(draft: Draft): void {
  for (const run of activeRuns(draft)) {
    if (run.monitor) stopRun(draft, run, 'kill');
    for (const [path, { status }] of draft.touchedUnits(run.execId)) {
      if (statusClass(status) !== 'running') continue;
      overrule(draft, { execId: run.execId, path });
      hangUp(draft, { execId: run.execId, path });
    }
  }
  for (const { path } of draft.registrations.values()) {
    draft.registrations.delete(path);
    forgetCancellations(draft, path);
  }
  for (const run of draft.runs.values()) discardRun(draft, run);
  draft.log('registrations-erased');
}
