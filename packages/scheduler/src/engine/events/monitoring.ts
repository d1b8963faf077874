import {
  addMinutes,
  childPath,
  hasEnded,
  type Instant,
  joinMessages,
  type Message,
  type MonitoringEnd,
  type Status,
  statusClass,
  whyNotRunnable,
} from '@yakan/core-model';
import type { Outcome } from '@yakan/protocol/agent/protocol.ts';
import type { EventFacts, FiredReport } from '@yakan/protocol/agent/watches.ts';
import { wallClock } from '../../calendar/business-day.ts';
import type { Draft } from '../../state/draft.ts';
import { type ExecId, type Monitor, rootRef, type Run, type UnitRef } from '../../state/run.ts';
import type { Dispatch } from '../../state/service-state.ts';
import { openWatch, requestKill } from '../jobs/attempts.ts';
import { jp1User } from '../jobs/jp1-user.ts';
import { createRun, discardRun, standDownRun } from '../registration/generations.ts';
import { inheritChanges } from '../registration/inherit-changes.ts';
import { requireRegistration } from '../registration/leave.ts';
import { zoneOf } from '../registration/timetable.ts';
import { watchOrder } from './event-jobs.ts';
import { passedMacros, stamped } from './event-macros.ts';
import {
  conditionJobAt,
  conditionJobs,
  executionsOf,
  type MonitoringPlan,
  startConditionOf,
} from './start-condition.ts';

// A run with a start condition becomes a monitoring generation, which runs no job itself. It keeps an
// execution generation waiting, each event goes to the oldest one that lacks it, and one that has
// what it needs starts like any other run.

export function startMonitoring(draft: Draft, run: Run, { condition, count, until }: MonitoringPlan): void {
  const ref = rootRef(run);
  const jobs = conditionJobs(condition);
  const monitor: Monitor = { count, fired: 0, watches: [] };
  draft.updateRun(run.execId, { monitor });
  draft.updateUnit(ref, { status: 'monitoring', startedAt: draft.now });
  for (const [path] of draft.touchedUnits(run.execId)) draft.standDown({ ...ref, path });
  draft.standDown(ref);
  draft.log('monitoring-started', ref);
  draft.runsChanged(run.path);

  const endsAt = monitoringEndsAt(draft, run, until);
  const obstacle = jobs.map(whyNotRunnable).find((reason) => reason);
  if (obstacle) return endMonitoring(draft, run.execId, 'monitor-close', obstacle);
  if (endsAt !== undefined && endsAt <= draft.now) return endMonitoring(draft, run.execId);

  draft.setTimer('monitoring-end', ref, endsAt);
  const watches: string[] = [];
  for (const job of jobs) {
    const at = { ...ref, path: childPath(childPath(run.path, condition.name), job.name) };
    const order = watchOrder(job, job.agent ?? draft.node(ref).agent, {
      repeats: true,
      since: draft.now,
      dialect: draft.rules.patternDialect,
      user: jp1User(draft, run),
      macros: run.macros,
    });
    if (order) watches.push(openWatch(draft, at, order.destination, order.task));
    if (job.kind === 'interval-job')
      draft.setTimer('interval', at, addMinutes(draft.now, job.firesAtOnce ? 0 : job.minutes));
  }
  draft.updateRun(run.execId, { monitor: { ...monitor, watches, endsAt } });
  addExecution(draft, run.execId);
}

/** Without a status, it is the regular end: by count or by time. Runs that are already triggered stay queued. */
export function endMonitoring(draft: Draft, execId: ExecId, status?: Status, reason?: Message): void {
  const run = draft.runs.get(execId);
  if (!run?.monitor || hasEnded(run.root.status)) return;
  const { monitor } = run;
  const condition = startConditionOf(draft.jobnetOf(execId));
  if (!condition) return;

  for (const attemptId of monitor.watches) {
    const dispatch = draft.dispatches.get(attemptId);
    if (dispatch) requestKill(draft, dispatch, { en: 'the monitoring ended', ja: '監視が終了しました' });
  }
  for (const { name } of condition.children) {
    draft.setTimer(
      'interval',
      { execId, path: childPath(childPath(run.path, condition.name), name) },
      undefined,
    );
  }
  for (const execution of executionsOf(draft, run))
    if (!execution.condition?.isMet) discardRun(draft, execution);
  standDownRun(draft, run);
  const end = status ?? (monitor.fired > 0 ? 'monitor-normal' : 'unexec-monitor');
  draft.updateUnit(rootRef(run), { status: end, reason, endedAt: draft.now });
  draft.log(end === 'monitor-close' ? 'monitoring-closed' : 'monitoring-ended', rootRef(run), {
    status: end,
    reason,
  });
  draft.runEnded(execId);
}

export function isRepeatingWatch({ task }: Dispatch): boolean {
  return task.kind === 'watch' && task.repeats;
}

export function watchFired(draft: Draft, dispatch: Dispatch, { sequence, facts }: FiredReport): void {
  if (sequence <= (dispatch.fired ?? 0)) return;
  draft.dispatches.set(dispatch.attemptId, { ...dispatch, started: true, fired: sequence });
  eventCame(draft, dispatch, facts);
}

/** A repeating watch ends by itself only when it cannot go on. Monitoring without it would miss runs unseen. */
export function watchEnded(draft: Draft, { execId, path }: Dispatch, outcome: Outcome): void {
  const cause = 'reason' in outcome && outcome.reason ? [outcome.reason] : [];
  const reason = joinMessages(
    [{ en: `${path} stopped watching`, ja: `${path} の監視が停止しました` }, ...cause],
    { en: ': ', ja: ': ' },
  );
  endMonitoring(draft, execId, 'monitor-close', reason);
}

/** After downtime it fires once, not once for each interval missed. */
export function conditionIntervalElapsed(draft: Draft, ref: UnitRef, dueAt: Instant): void {
  const job = conditionJobAt(draft, ref);
  if (job?.kind !== 'interval-job') return;
  const next = addMinutes(dueAt, job.minutes);
  draft.setTimer('interval', ref, next > draft.now ? next : addMinutes(draft.now, job.minutes));
  eventCame(draft, ref, {});
}

/** `ab`: what an execution generation's abnormal end means for those that follow. */
export function afterExecution(draft: Draft, execution: Run): void {
  const monitoring = execution.condition && draft.runs.get(execution.condition.monitor);
  const { status } = execution.root;
  if (!monitoring?.monitor || statusClass(status) !== 'abnormal' || status === 'exec-deffer') return;
  const { afterAbnormal } = startConditionOf(draft.jobnetOf(monitoring.execId)) ?? {};
  const reason = {
    en: `the run ${execution.execId} ended ${status} (ab=stop)`,
    ja: `世代 ${execution.execId} が異常終了しました（ab=stop）`,
  };
  if (afterAbnormal === 'stop') endMonitoring(draft, monitoring.execId, 'monitor-close', reason);
  if (afterAbnormal !== 'hold') return;
  // Holding the first holds them all, since they start in order.
  const next = executionsOf(draft, monitoring).find(({ root }) => statusClass(root.status) === 'waiting');
  if (next) draft.updateUnit(rootRef(next), { change: { ...next.root.change, hold: true } });
}

function eventCame(draft: Draft, ref: UnitRef, facts: EventFacts): void {
  const run = draft.runs.get(ref.execId);
  if (!run?.monitor || hasEnded(run.root.status)) return;
  const condition = startConditionOf(draft.jobnetOf(run.execId));
  const job = conditionJobAt(draft, ref);
  if (!condition || !job) return;

  const waiting = executionsOf(draft, run).filter(({ root }) => statusClass(root.status) === 'waiting');
  const open = waiting.filter((each) => !each.condition?.isMet);
  const execution = open.find((each) => !each.condition?.met[job.name]) ?? addExecution(draft, run.execId);
  const met = { ...execution.condition?.met, [job.name]: stamped(passedMacros(job, facts), draft.now) };
  const isMet = condition.method === 'or' || conditionJobs(condition).every(({ name }) => met[name]);
  draft.updateRun(execution.execId, { condition: { monitor: run.execId, met, isMet } });
  if (!isMet) return;

  const monitor = { ...run.monitor, fired: run.monitor.fired + 1 };
  draft.updateRun(run.execId, { monitor });
  draft.visit(rootRef(execution));
  if (monitor.fired === monitor.count) endMonitoring(draft, run.execId);
  else if (open.every(({ execId }) => execId === execution.execId)) addExecution(draft, run.execId);
}

function addExecution(draft: Draft, monitor: ExecId): Run {
  const run = draft.run(monitor);
  const { path, method, executionDay, occurrence, root, macros, registeredBy, registeredAt } = run;
  const { entry: latest, plan } = requireRegistration(draft, path);
  const entry = {
    ...(plan?.entry ?? latest),
    user: registeredBy,
    at: registeredAt,
    macros,
    isServiceOwner: run.isServiceOwner,
  };
  const execution = createRun(draft, {
    path,
    method,
    entry,
    executionDay,
    occurrence,
    at: root.scheduledAt,
    monitor,
  });
  inheritChanges(draft, run, execution);
  // A schedule file or a saved registration may have left out more than the rules do.
  for (const [unit, { unscheduled }] of draft.touchedUnits(monitor)) {
    if (unscheduled && method === 'fixed' && draft.graph(execution.execId).has(unit))
      draft.updateUnit({ execId: execution.execId, path: unit }, { status: 'no plan', unscheduled });
  }
  return draft.updateRun(execution.execId, { order: draft.count('runOrders') });
}

function monitoringEndsAt(
  draft: Draft,
  { path, occurrence, executionDay }: Run,
  until: MonitoringEnd,
): Instant | undefined {
  if (until.kind === 'unlimited') return undefined;
  if (until.kind === 'minutes') return addMinutes(draft.now, until.minutes);
  return wallClock(occurrence?.ruleDay ?? executionDay, until.minutes, zoneOf(draft, path));
}
