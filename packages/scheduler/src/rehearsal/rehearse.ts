import {
  addDays,
  findUnit,
  formatDay,
  hasEnded,
  instant,
  type Instant,
  type JobGroup,
  type Message,
  parentPath,
  type Period,
  ROOT_PATH,
  rootJobnetPaths,
  type UnitPath,
  walkUnits,
  YakanError,
} from '@yakan/core-model';
import { wallClock } from '../calendar/business-day.ts';
import { planOf } from '../engine/registration/planner.ts';
import type { RegistrationTiming } from '../engine/registration/registration-request.ts';
import { orFault, startOfBusinessDay } from '../engine/registration/timetable.ts';
import { MERGE_DAYS } from '../schedule/occurrences.ts';
import { createState } from '../state/loading.ts';
import { type ExecId, rootRef, type Run } from '../state/run.ts';
import type { ServiceRules, ServiceState } from '../state/service-state.ts';
import { ServiceView } from '../state/service-view.ts';
import { inShort } from '../summary/cause.ts';
import { traceCauses } from '../summary/trace-causes.ts';
import type { JobScript } from './job-script.ts';
import { Recorder, type RehearsedRun } from './recorder.ts';
import { type Cast, Stage } from './stage.ts';

/** Something that the list of runs does not show, such as why a jobnet has none. */
export interface RehearsalNote {
  readonly path: UnitPath;
  readonly message: Message;
}

export interface Rehearsal {
  readonly period: Period;
  readonly zone: string;
  readonly definitions: JobGroup;
  readonly runs: readonly RehearsedRun[];
  readonly notes: readonly RehearsalNote[];
}

export interface DefinitionsToRehearse {
  readonly definitions: JobGroup;
  readonly service: string;
  readonly rules: ServiceRules;
  readonly script: JobScript;
  readonly maxJobs: number;
}

/** Registers every root jobnet at the start of its business day `period.first`, and plays the period. */
export function rehearseDefinitions(given: DefinitionsToRehearse, period: Period): Rehearsal {
  const { definitions, service, rules, script, maxJobs } = given;
  const services = [service, ...servicesNamedIn(definitions)];
  const main = createState(service, { ...rules, services }, { definitions });
  const view = new ServiceView(main, instant(0));
  const roots = [...rootJobnetPaths(definitions, ROOT_PATH)]
    .map((path) => ({ path, at: startOfBusinessDay(view, path, period.first) }))
    .sort((a, b) => a.at - b.at);

  const recorder = new Recorder(period, new Set());
  const stage = new Stage({ main, script, others: [], maxJobs }, roots[0]?.at ?? view.now, recorder);
  const notes: RehearsalNote[] = [];
  for (const { path, at } of roots) {
    stage.playUntil(at);
    const { timing, note } = timingOf(definitions, path, period);
    const fault =
      timing &&
      orFault(() =>
        stage.apply(main, { kind: 'register', path, timing, user: 'rehearsal', macros: script.macros }),
      );
    if (note) notes.push({ path, message: note });
    if (fault instanceof YakanError) {
      const { en, ja } = fault.text;
      notes.push({
        path,
        message: { en: `it cannot be registered. ${en}`, ja: `実行登録できません。${ja}` },
      });
    }
  }
  return playOut(stage, recorder, period, notes);
}

/** Plays on from what a manager's services hold at `now`, where the main one may first be given `edited` definitions. */
export function rehearseServices(cast: Cast, now: Instant, period: Period, edited?: JobGroup): Rehearsal {
  const ended = [...cast.main.runs.values()].filter(({ root }) => hasEnded(root.status));
  const recorder = new Recorder(period, new Set(ended.map(({ execId }) => execId)));
  const stage = new Stage(cast, now, recorder);
  if (edited) stage.apply(cast.main, { kind: 'define', definitions: edited });
  const notes: RehearsalNote[] = [];
  for (const state of stage.states) {
    const { running, stopping, suppressed } = state.control;
    if (running && !stopping && !suppressed) continue;
    stage.apply(state, { kind: 'start-service', mode: 'hot' });
    stage.apply(state, { kind: 'suppress', suppressed: false });
    const message = {
      en: `the service ${state.name} is stopped, stopping or suppressed, and is rehearsed as if started now`,
      ja: `サービス ${state.name} は停止中・停止処理中・実行抑止中のどれかです。今から起動したものとして扱います`,
    };
    notes.push({ path: ROOT_PATH, message });
  }
  return playOut(stage, recorder, period, notes);
}

function playOut(stage: Stage, recorder: Recorder, period: Period, notes: RehearsalNote[]): Rehearsal {
  const { zone } = stage.view().rules;
  // The runs of the next days can come before one of the period, hold it up, or take its slots.
  const lastDay = addDays(period.last, MERGE_DAYS);
  const lastRelease = wallClock(lastDay, 0, zone);
  const isBusy = (state: ServiceState): boolean => {
    // Monitoring need never end, so it keeps no rehearsal going.
    const matters = (execId: ExecId): boolean => {
      const run = state.runs.get(execId);
      return run !== undefined && !run.monitor && run.executionDay <= lastDay;
    };
    for (const { execId, dueAt } of state.timers.values())
      if (execId === undefined ? dueAt <= lastRelease : matters(execId)) return true;
    for (const { execId } of state.dispatches.values()) if (matters(execId)) return true;
    return false;
  };
  stage.play((next) => next < lastRelease || stage.states.some(isBusy));

  const view = stage.view();
  const runs = recorder.finish(view);
  const withRuns = new Set(runs.map(({ summary }) => summary.path));
  for (const { path } of view.registrations.values()) {
    const message = withRuns.has(path) ? undefined : whyNoRun(view, path);
    if (message) notes.push({ path, message });
  }
  for (const run of view.runs.values()) {
    const isLeftOver = run.executionDay < period.first && run.root.scheduledAt !== undefined;
    if (isLeftOver && !hasEnded(run.root.status))
      notes.push({ path: run.path, message: neverEnds(view, run) });
  }
  return { period, zone, definitions: view.definitions, runs, notes };
}

/** A run of the day before can fall within the first night. It is not listed, yet it holds up those that are. */
function neverEnds(view: ServiceView, run: Run): Message {
  const { en, ja } = inShort(traceCauses(view, rootRef(run)));
  const date = formatDay(run.executionDay);
  return {
    en: `its run ${run.execId} of ${date}, before the period, never ends: ${en}`,
    ja: `期間より前の ${date} の世代 ${run.execId} が終了しません。${ja}`,
  };
}

function whyNoRun(view: ServiceView, path: UnitPath): Message | undefined {
  const plan = planOf(view, path);
  const next = plan?.method === 'planned' && plan.nextRun ? view.run(plan.nextRun) : undefined;
  const reason = next?.root.status === 'no plan' ? next.root.reason : undefined;
  return (
    reason && { en: `it has no run to come: ${reason.en}`, ja: `今後の実行予定がありません。${reason.ja}` }
  );
}

/** A planning group takes no planned registration and runs one root at a time, so its first gets the period. */
function timingOf(
  definitions: JobGroup,
  path: UnitPath,
  { first, last }: Period,
): { readonly timing?: RegistrationTiming; readonly note?: Message } {
  const group = findUnit(definitions, parentPath(path));
  if (group?.kind !== 'job-group' || !group.planning) return { timing: { kind: 'planned' } };
  const [chosen = path] = rootJobnetPaths(group, parentPath(path));
  if (chosen !== path) {
    const en = `it is left out: a planning group runs one root jobnet at a time, here ${chosen}`;
    return { note: { en, ja: `プランニンググループでは ${chosen} を運用中とするため、対象外です` } };
  }
  const dates = `${formatDay(first)} - ${formatDay(last)}`;
  const note = {
    en: `it is the first in its planning group, and is registered for the fixed period ${dates}`,
    ja: `プランニンググループの先頭のため、${dates} の期間で確定実行登録します`,
  };
  return { timing: { kind: 'fixed', period: { from: first, to: last } }, note };
}

/** Files do not say which service a jobnet is in, so a connector into another one finds its target among them. */
function servicesNamedIn(definitions: JobGroup): string[] {
  return [...walkUnits(definitions, ROOT_PATH)].flatMap(({ unit }) =>
    unit.kind === 'connector' ? (unit.elsewhere?.service ?? []) : [],
  );
}
