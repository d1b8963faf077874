import {
  type EventJob,
  type Jobnet,
  leafName,
  type Message,
  type StartCondition,
  statusClass,
} from '@yakan/core-model';
import type { MonitoringRange, Run, UnitRef } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import type { Gate, Wait } from '../flow/gate.ts';
import { isEventJob } from './event-jobs.ts';

export interface MonitoringPlan extends MonitoringRange {
  readonly condition: StartCondition;
}

export function startConditionOf({ children }: Jobnet): StartCondition | undefined {
  return children.find((child) => child.kind === 'start-condition');
}

export function conditionJobs({ children }: StartCondition): EventJob[] {
  return children.filter(isEventJob);
}

/** How the run is to be monitored, if it has a start condition and its rule or an operator switches that on. */
export function monitoringPlanOf(view: ServiceView, run: Run): MonitoringPlan | undefined {
  if (run.condition || run.root.startedAt) return undefined;
  const jobnet = view.jobnetOf(run.execId);
  const range =
    run.root.change?.monitoring ??
    jobnet.schedule.rules.find(({ number }) => number === run.occurrence?.rule)?.startCondition;
  const condition = startConditionOf(jobnet);
  return condition?.children.length && range && range !== 'none' ? { ...range, condition } : undefined;
}

/** The execution generations of a monitoring generation that are still kept, oldest first. */
export function executionsOf(view: ServiceView, { path, execId }: UnitRef): Run[] {
  return view
    .runsOf(path)
    .filter(({ condition }) => condition?.monitor === execId)
    .sort((a, b) => (a.order ?? Infinity) - (b.order ?? Infinity));
}

/** `mcs`: the start time has come round while an earlier generation is still monitoring. */
export function monitorGate(view: ServiceView, run: Run, { condition }: MonitoringPlan): Gate | undefined {
  const earlier = view.runsOf(run.path).find(({ root }) => root.status === 'monitoring');
  if (!earlier || condition.whileMonitoring === 'monitor') return undefined;
  const reason = {
    en: `the generation ${earlier.execId} is still monitoring (mcs)`,
    ja: `世代 ${earlier.execId} がまだ監視中です（mcs）`,
  };
  if (condition.whileMonitoring === 'skip') return { kind: 'end', status: 'exec-deffer', reason };
  return {
    kind: 'wait',
    status: 'time-wait',
    reason: () => reason,
    parkedOn: [run.path],
    logged: 'monitoring-queued',
  };
}

/** An execution generation starts when its events have come, in the order of its trigger, and by `mp` and `cgs`. */
export function executionGate(view: ServiceView, run: Run): Gate | undefined {
  const { condition: state, path, order = 0 } = run;
  if (!state) return undefined;
  const jobnet = view.jobnetOf(run.execId);
  const condition = startConditionOf(jobnet);
  const wait = (reason: () => Message, parkedOn?: string[]): Wait => ({
    kind: 'wait',
    status: 'condition-wait',
    reason,
    parkedOn,
  });
  if (!state.isMet) {
    return wait(() => {
      const names = (condition?.children ?? []).map(({ name }) => name).filter((name) => !state.met[name]);
      const all = condition?.method === 'and';
      return {
        en: `it waits for ${names.join(all ? ' and ' : ' or ')}`,
        ja: `${names.join(all ? ' と ' : ' または ')} のイベントを待っています`,
      };
    });
  }

  // Parked on the run just ahead, so that the end of one wakes one, however long the queue.
  const others = view.runsOf(path).filter(({ execId, monitor }) => execId !== run.execId && !monitor);
  const running = jobnet.concurrent
    ? undefined
    : others.find(({ root }) => statusClass(root.status) === 'running');
  if (running && condition?.keepsWaitingGenerations === false) {
    const reason = {
      en: `the run ${running.execId} was still going (cgs=n)`,
      ja: `世代 ${running.execId} が実行中でした（cgs=n）`,
    };
    return { kind: 'end', status: 'exec-deffer', reason };
  }
  const queued = others.filter(
    (other) =>
      other.condition?.isMet && statusClass(other.root.status) === 'waiting' && (other.order ?? 0) < order,
  );
  const ahead = queued.reduce<Run | undefined>(
    (last, other) => ((other.order ?? 0) > (last?.order ?? -1) ? other : last),
    undefined,
  );
  const { execId } = ahead ?? running ?? {};
  if (!execId) return undefined;
  return wait(
    () => ({ en: `it waits its turn behind ${execId}`, ja: `世代 ${execId} の後の順番を待っています` }),
    [ahead ? execId : path],
  );
}

export function conditionJobAt(view: ServiceView, { execId, path }: UnitRef): EventJob | undefined {
  const condition = view.run(execId).monitor && startConditionOf(view.jobnetOf(execId));
  return condition && conditionJobs(condition).find(({ name }) => name === leafName(path));
}
