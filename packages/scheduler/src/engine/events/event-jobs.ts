import {
  addMinutes,
  type EventJob,
  expandMacros,
  hasEnded,
  LOCAL_AGENT,
  type Message,
  statusClass,
  type Unit,
  unitType,
} from '@yakan/core-model';
import type { Outcome } from '@yakan/protocol/agent/protocol.ts';
import { EVENT_CODES, type EventFacts, type Watch, type WatchTask } from '@yakan/protocol/agent/watches.ts';
import type { Draft } from '../../state/draft.ts';
import type { FlowNode } from '../../state/flow-graph.ts';
import type { UnitRef } from '../../state/run.ts';
import type { Destination } from '../../state/service-state.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { watchForDelay } from '../flow/delays.ts';
import { endUnit, type UnitEnd } from '../flow/end-unit.ts';
import { dispatch, overrule } from '../jobs/attempts.ts';
import { jp1User } from '../jobs/jp1-user.ts';
import { macrosAt, mergeEventMacros, passedMacros, stamped } from './event-macros.ts';

const TIMED_OUT: Record<EventJob['onTimeout'], UnitEnd> = {
  killed: { status: 'kill', code: EVENT_CODES.timedOutKilled },
  normal: { status: 'normal', code: EVENT_CODES.timedOutNormal },
  warning: { status: 'warning', code: EVENT_CODES.timedOutWarning },
  abnormal: { status: 'abnormal', code: EVENT_CODES.timedOutAbnormal },
};

export function isEventJob(unit: Unit): unit is EventJob {
  return unitType(unit.type)?.family === 'event-job';
}

export function isWatching(view: ServiceView, ref: UnitRef): boolean {
  return isEventJob(view.node(ref).unit) && statusClass(view.unit(ref).status) === 'running';
}

/** Who watches for the job's event, and for what. `agent` is its `ex`, own or inherited. */
export function watchOrder(
  job: EventJob,
  agent: string | undefined,
  terms: Omit<WatchTask, 'kind' | 'watch'>,
): { readonly destination: Destination; readonly task: WatchTask } | undefined {
  if (!isWatched(job)) return undefined;
  const watch = { ...job, source: undefined, wait: undefined, passes: undefined, comment: undefined };
  const name = expandMacros(agent ?? LOCAL_AGENT, terms.macros);
  const destination: Destination =
    job.kind === 'event-reception-job' ? { kind: 'events' } : { kind: 'watcher', name };
  return { destination, task: { kind: 'watch', watch, ...terms } };
}

export function startEventJob(draft: Draft, ref: UnitRef, { agent }: FlowNode, job: EventJob): void {
  const order = watchOrder(job, agent, {
    repeats: false,
    since: draft.now,
    dialect: draft.rules.patternDialect,
    user: jp1User(draft, draft.run(ref.execId)),
    macros: macrosAt(draft, ref),
  });
  if (order) dispatch(draft, ref, order.destination, () => order.task);
  if (job.kind !== 'interval-job') return;

  // Only a timer, so it goes on counting through any restart.
  const { minutes, timeoutMinutes = Infinity } = job;
  draft.updateUnit(ref, { status: 'running', startedAt: draft.now });
  draft.log('job-started', ref);
  draft.setTimer(
    timeoutMinutes < minutes ? 'timeout' : 'interval',
    ref,
    addMinutes(draft.now, Math.min(minutes, timeoutMinutes)),
  );
  watchForDelay(draft, ref);
}

export function judgeEvent(
  job: EventJob,
  { code, reason, facts = {} }: Extract<Outcome, { kind: 'exited' }>,
): UnitEnd {
  if (code >= EVENT_CODES.abnormal) return { status: 'abnormal', code, reason };
  if (passedMacros(job, facts)) return { status: 'normal', code, reason };
  const tooLarge = {
    en: 'its passing information is too large, so none was passed',
    ja: '引き継ぎ情報が大きすぎるため、引き継ぎませんでした',
  };
  return { status: 'normal', code: EVENT_CODES.factsTooLarge, reason: tooLarge };
}

export function intervalElapsed(draft: Draft, ref: UnitRef): void {
  passOn(draft, ref, {});
  endUnit(draft, ref, { status: 'normal', code: EVENT_CODES.fired });
}

export function timeOutEventJob(draft: Draft, ref: UnitRef, job: EventJob): void {
  passOn(draft, ref, { CMTMOUT: 't' });
  const reason = {
    en: 'no event came within its time-out (etm)',
    ja: '実行打ち切り時間（etm）までにイベントが発生しませんでした',
  };
  stopWatching(draft, ref, { ...TIMED_OUT[job.onTimeout], reason });
}

/** There is no process to wait for, so the status is final at once. */
export function killEventJob(draft: Draft, ref: UnitRef, reason: Message): void {
  stopWatching(draft, ref, { status: 'kill', code: EVENT_CODES.killed, reason });
}

/** The race is over: the events that lost stop being waited for. */
export function bypassRivals(draft: Draft, { execId }: UnitRef, orJob: FlowNode): void {
  const reason = {
    en: `${orJob.path} did not wait for it any longer`,
    ja: `OR ジョブ ${orJob.path} が待ちを終えました`,
  };
  for (const { path } of orJob.inputs) {
    if (hasEnded(draft.unit({ execId, path }).status)) continue;
    stopWatching(draft, { execId, path }, { status: 'bypass', code: EVENT_CODES.notMet, reason });
  }
}

function isWatched(job: EventJob): job is Extract<EventJob, Pick<Watch, 'kind'>> {
  return ['file-monitoring-job', 'log-monitoring-job', 'mail-reception-job', 'event-reception-job'].includes(
    job.kind,
  );
}

function stopWatching(draft: Draft, ref: UnitRef, end: UnitEnd): void {
  overrule(draft, ref);
  endUnit(draft, ref, end);
}

/** Adds what the job's `jpoif` makes of an event to the values that its successors inherit. */
export function passOn(draft: Draft, ref: UnitRef, facts: EventFacts): void {
  const { unit } = draft.node(ref);
  const own = isEventJob(unit) ? stamped(passedMacros(unit, facts), draft.now) : undefined;
  draft.updateUnit(ref, { eventMacros: mergeEventMacros([draft.unit(ref).eventMacros, own]) });
}
