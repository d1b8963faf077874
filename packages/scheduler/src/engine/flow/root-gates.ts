import {
  formatDay,
  type Instant,
  type JobGroup,
  type Message,
  type OrderControl,
  findUnit,
  isJobnet,
  parentPath,
  statusClass,
  type UnitPath,
} from '@yakan/core-model';
import { isPending, type Run } from '../../state/run.ts';
import { SERVICE } from '../../state/service-state.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { businessDayAt } from '../registration/timetable.ts';
import type { Gate, Wait } from './gate.ts';

export const MAY_HAVE_RUN: Message = {
  en: 'it was due before the service was restored from a backup, and may have run already',
  ja: 'バックアップからのリストアより前が予定時刻のため、すでに実行された可能性があります',
};

function skip(en: string, ja: string): Gate {
  return { kind: 'end', status: 'exec-deffer', reason: { en, ja } };
}

function wait(cause: string, reason: Message): Wait {
  return { kind: 'wait', status: 'time-wait', reason: () => reason, parkedOn: [cause] };
}

function fellDueBefore(run: Run, at: Instant | undefined): boolean {
  return !run.wasDue && at !== undefined && (run.root.scheduledAt ?? at) < at;
}

/** Catch-up: an overdue run starts at once, unless it has expired or somebody asked otherwise. */
export function missedGate(view: ServiceView, run: Run): Gate | undefined {
  const { startedAt, leftOut, restoredAt } = view.control;
  if (isPending(run) && fellDueBefore(run, restoredAt) && run.registeredAt < (restoredAt ?? 0))
    return skip(MAY_HAVE_RUN.en, MAY_HAVE_RUN.ja);
  if (run.expiresAt !== undefined && run.expiresAt <= view.now) {
    const day = formatDay(run.executionDay);
    return skip(
      `it had not started when the time-out (cd) for ${day} ran out`,
      `実行日 ${day} の打ち切り時間（cd）までに開始できませんでした`,
    );
  }
  if (run.method === 'immediate' || !isPending(run)) return undefined;
  if (run.skipIfMissed && fellDueBefore(run, startedAt)) {
    return skip(
      'its time passed while the service was down, and it is not to be caught up (ajsentry -o, or a closed day)',
      'サービス停止中に予定時刻を過ぎました（ajsentry -o の指定、または休業日のため実行しません）',
    );
  }
  if (!leftOut || run.registeredAt > leftOut.at) return undefined;
  const isToday = leftOut.runs === 'today' && run.executionDay === businessDayAt(view, run.path, leftOut.at);
  if (!isToday && !fellDueBefore(run, leftOut.at)) return undefined;
  const option = leftOut.runs === 'today' ? '-t' : '-o';
  return skip(
    `the service was started with ajsstart ${option}`,
    `サービスが ajsstart ${option} で起動されました`,
  );
}

/** Whether a service that stops after today's schedule still owes this run. */
export function isOwedBeforeStop(view: ServiceView, run: Run): boolean {
  const { stopping } = view.control;
  return (
    stopping?.after === 'schedule' &&
    run.root.scheduledAt !== undefined &&
    run.executionDay <= businessDayAt(view, run.path, stopping.since)
  );
}

export function stoppingGate(view: ServiceView, run: Run): Gate | undefined {
  if (!view.control.stopping || isOwedBeforeStop(view, run)) return undefined;
  return wait(SERVICE, {
    en: `the service ${view.name} is stopping`,
    ja: `サービス ${view.name} は停止処理中です`,
  });
}

/** The running generation that keeps this one from running beside it. */
export function rivalRun(view: ServiceView, run: Run): Run | undefined {
  const { concurrent, multiSchedule } = view.jobnetOf(run.execId);
  if (concurrent && (multiSchedule || run.condition)) return undefined;
  return view
    .runsOf(run.path)
    .find(
      ({ execId, root, monitor }) =>
        execId !== run.execId && !monitor && statusClass(root.status) === 'running',
    );
}

/**
 * Schedule skip drops only a run whose time was seen to come while the one before was at work. If
 * that one is a rerun or started late, or the service was down, the overlap is an accident: it waits.
 */
export function overlapGate(view: ServiceView, run: Run): Gate | undefined {
  const rival = rivalRun(view, run);
  if (!rival) return undefined;
  const { scheduledAt = view.now } = run.root;
  const skips =
    !view.jobnetOf(run.execId).multiSchedule &&
    run.method !== 'immediate' &&
    isPending(run) &&
    !run.wasDue &&
    !fellDueBefore(run, view.control.startedAt) &&
    rival.root.rerunAt === undefined &&
    (rival.root.startedAt ?? view.now) < scheduledAt;
  const { execId } = rival;
  if (skips)
    return skip(
      `the previous run, ${execId}, was still going (ms=sch)`,
      `前回の世代 ${execId} が実行中でした（ms=sch）`,
    );
  const reason = { en: `it waits for the run ${execId} to end`, ja: `世代 ${execId} の終了を待っています` };
  return { ...wait(run.path, reason), logged: 'jobnet-queued', causes: () => [{ execId, path: run.path }] };
}

/** The order control of a root jobnet, which in a planning group is the group's. */
export function orderControlOf(definitions: JobGroup, path: UnitPath): OrderControl | undefined {
  const unit = findUnit(definitions, path);
  if (unit?.kind === 'job-group') return unit.planning ? unit.orderControl : undefined;
  const parent = findUnit(definitions, parentPath(path));
  if (!unit || !isJobnet(unit) || parent?.kind !== 'job-group') return undefined;
  return parent.planning ? parent.orderControl : unit.orderControl;
}

export function connectorGate(view: ServiceView, run: Run): Gate | undefined {
  const control = orderControlOf(view.definitions, run.path);
  if (!control || run.root.connectedTo || !(run.root.change?.synchronous ?? control.synchronous))
    return undefined;
  const name = control.connector ?? '';
  return wait(run.path, {
    en: `it waits for the jobnet connector ${name} to start`,
    ja: `ジョブネットコネクタ ${name} の開始を待っています`,
  });
}
