import { type Instant, parentPath } from '@yakan/core-model';
import type { Changes } from '../state/changes.ts';
import { Draft, type LastLook } from '../state/draft.ts';
import type { Effect } from '../state/effects.ts';
import { type ServiceState, type Timer, timerKey } from '../state/service-state.ts';
import { intervalElapsed, isEventJob, timeOutEventJob } from './events/event-jobs.ts';
import { conditionIntervalElapsed, endMonitoring } from './events/monitoring.ts';
import { advance } from './flow/advance.ts';
import { answerCalls, receiveMessage } from './flow/connectors.ts';
import { markDelayed } from './flow/delays.ts';
import type { Input } from './input.ts';
import { spread } from './jobs/broadcast.ts';
import { place } from './jobs/placement.ts';
import { beginReception, abandon, receiveReport, timeOut } from './jobs/reports.ts';
import { changePlan } from './operations/change-plan.ts';
import { changeStatus } from './operations/change-status.ts';
import { rerun } from './operations/rerun.ts';
import { interrupt, kill } from './operations/stop-run.ts';
import { resume, suspend } from './operations/suspend.ts';
import { takeDefinitionThatHas } from './operations/take-definition.ts';
import { submit } from './queues/enqueue.ts';
import { operateQueuedJob } from './queues/operate-queued-job.ts';
import { fireQueueTimer } from './queues/queued-jobs.ts';
import { afterRun } from './registration/after-run.ts';
import { recoverMissedRuns } from './registration/clock-set-back.ts';
import { leave } from './registration/leave.ts';
import { redefine } from './registration/redefine.ts';
import { register } from './registration/register.ts';
import { applyRelease, bookRelease, cancelRelease } from './registration/release.ts';
import { refuseInsideRemote, rehearseHere } from './remote/remote-jobnet.ts';
import { receiveRemoteNews } from './remote/remote-news.ts';
import {
  finishStopping,
  shutDownRun,
  startService,
  stopService,
  suppress,
  takeOver,
  withdrawStop,
} from './service/lifecycle.ts';
import { managerBegan, managerEnded } from './service/manager-term.ts';

export interface StepResult {
  readonly changes: Changes;
  readonly effects: readonly Effect[];
}

/**
 * The engine: what follows from one input. It leaves `state` as it is, reads no clock, and costs what
 * it changes. An input that does not fit is refused with a `YakanError`.
 */
export function step(state: ServiceState, input: Input, now: Instant, beforeDelete?: LastLook): StepResult {
  const draft = new Draft(state, now, beforeDelete);
  take(draft, input);
  settle(draft);
  finishStopping(draft);
  return { changes: draft.changes(), effects: draft.effects };
}

/** The timer to fire next. Time stands still for a stopped service, which catches up when it starts. */
export function nextTimer(state: ServiceState): Timer | undefined {
  return state.control.running ? state.timerQueue.first() : undefined;
}

function take(draft: Draft, input: Input): void {
  if (input.kind === 'rerun' || input.kind === 'change-status') takeDefinitionThatHas(draft, input.unit);
  if ('unit' in input) refuseInsideRemote(draft, input.unit);
  switch (input.kind) {
    case 'timer':
      return fire(draft, input.timer);
    case 'report':
      return receiveReport(draft, input.report);
    case 'place':
      return place(draft, input.attemptId, input.placement);
    case 'spread':
      return spread(draft, input.attemptId, input.placements);
    case 'begin-reception':
      return beginReception(draft, input.attemptId, input.after);
    case 'abandon':
      return abandon(draft, input.attemptId, input.reason);
    case 'message':
      return receiveMessage(draft, input.message);
    case 'remote-news':
      return receiveRemoteNews(draft, input.attemptId, input.news);
    case 'rehearse-here':
      return rehearseHere(draft, input.attemptId);
    case 'take-over':
      return takeOver(draft);
    case 'clock-set-back':
      return recoverMissedRuns(draft);
    case 'manager-began':
      return managerBegan(draft);
    case 'manager-ended':
      return managerEnded(draft);
    case 'sign-in-refused':
      return draft.log(input.kind);
    case 'shut-down-run':
      return shutDownRun(draft, input.execId, input.reason);
    case 'define':
      return redefine(draft, input.definitions, input.fromNextRun);
    case 'register':
      return register(draft, input);
    case 'leave':
      return leave(draft, input.path, input.scope);
    case 'suspend':
      return suspend(draft, input.path, input.evenIfRunning);
    case 'resume':
      return resume(draft, input.path, input.added);
    case 'book-release':
      return bookRelease(draft, input);
    case 'cancel-release':
      return cancelRelease(draft, input.path);
    case 'rerun':
      return rerun(draft, input.unit, input);
    case 'kill':
      return kill(draft, input.unit);
    case 'interrupt':
      return interrupt(draft, input.unit);
    case 'change-status':
      return changeStatus(draft, input.unit, input);
    case 'change-plan':
      return changePlan(draft, input.path, input.execId, input.change, input);
    case 'submit':
      return submit(draft, input.submission);
    case 'operate-queued-job':
      return operateQueuedJob(draft, input.number, input.action);
    case 'start-service':
      return startService(draft, input);
    case 'stop-service':
      return stopService(draft, input.mode);
    case 'withdraw-stop':
      return withdrawStop(draft);
    case 'suppress':
      return suppress(draft, input.suppressed);
  }
}

function fire(draft: Draft, timer: Timer): void {
  draft.timers.delete(timerKey(timer));
  if (timer.kind === 'release') return applyRelease(draft, timer.path);
  if (timer.execId === undefined) return fireQueueTimer(draft, timer.kind, timer.path);
  if (!draft.runs.get(timer.execId)) return;
  const ref = { execId: timer.execId, path: timer.path };
  if (timer.kind === 'start') return draft.visit(ref);
  if (timer.kind === 'monitoring-end') return endMonitoring(draft, timer.execId);
  if (timer.kind === 'interval' && draft.run(timer.execId).monitor)
    return conditionIntervalElapsed(draft, ref, timer.dueAt);
  if (timer.kind === 'interval') return intervalElapsed(draft, ref);
  if (timer.kind === 'timeout') {
    const { unit } = draft.node(ref);
    return isEventJob(unit) ? timeOutEventJob(draft, ref, unit) : timeOut(draft, ref);
  }
  return markDelayed(draft, ref, timer.kind === 'start-deadline' ? 'start' : 'end');
}

/** Works through the consequences, which add to the agenda as it goes. */
function settle(draft: Draft): void {
  for (const item of draft.agenda) {
    switch (item.kind) {
      case 'unit':
        advance(draft, item.ref);
        break;
      case 'runs-changed':
        // Others may know a root jobnet by the name of its planning group.
        for (const path of [item.path, parentPath(item.path)]) {
          answerCalls(draft, path);
          draft.wake(path);
        }
        break;
      case 'run-ended':
        afterRun(draft, item.execId);
        break;
      case 'message':
        receiveMessage(draft, item.message);
    }
  }
}
