import {
  addMinutes,
  type Day,
  DAY_MS,
  instant,
  type Instant,
  isJobnet,
  MINUTE_MS,
  statusClass,
  type UnitPath,
  wallTimeAt,
  YakanError,
} from '@yakan/core-model';
import {
  createRun,
  discardRun,
  jobnetNodes,
  nextNumberInDay,
  setDeadlines,
} from '../registration/generations.ts';
import { forgetIfEmpty, requireRegistration } from '../registration/leave.ts';
import { extendPlan, inheritChanges, passRun, planOf, replan, setPlan } from '../registration/planner.ts';
import { businessDayAt, expiryOf, givenStart } from '../registration/timetable.ts';
import type { Draft } from '../state/draft.ts';
import type { Registrant } from '../state/registration.ts';
import {
  isPending,
  rootRef,
  type Run,
  type StartChange,
  type TemporaryChange,
  type UnitRef,
} from '../state/run.ts';
import { refusal, wrongType } from './refusal.ts';

type Move = Extract<StartChange, { kind: 'move' }>;
interface Start {
  readonly at: Instant;
  readonly executionDay: Day;
}

const NOT_WAITING = {
  en: 'only a unit that has not started can be changed so',
  ja: 'この変更は開始前のユニットにだけ指定できます',
};

/** Returns the run that the rest of the change applies to, if one is left. */
export function changeRootStart(
  draft: Draft,
  path: UnitPath,
  run: Run | undefined,
  start: StartChange,
  { user, isServiceOwner }: Registrant,
): UnitRef | undefined {
  const { entry } = requireRegistration(draft, path);
  if (run && !isPending(run)) throw refusal(draft, rootRef(run), NOT_WAITING);
  if (start.kind === 'undo' && run) return undoRootChange(draft, run);

  const planned = run?.root.scheduledAt;
  if (start.kind === 'move') {
    const to = resolveStart(
      draft,
      path,
      start.to,
      run && planned !== undefined ? { ...run, at: planned } : undefined,
    );
    if (to.executionDay < businessDayAt(draft, path, draft.now) && to.at < draft.now) throw pastDay(path);
    const adds = planned === undefined || (!start.replace && (start.to === 'now' || to.at < planned));
    if (adds || !run)
      return rootRef(
        createRun(draft, {
          path,
          method: 'fixed',
          entry: { ...entry, user, isServiceOwner, at: draft.now },
          ...to,
        }),
      );
    const movedFrom = run.root.change?.movedFrom ?? { at: planned, executionDay: run.executionDay };
    passRun(draft, run);
    moveRoot(draft, run, to, movedFrom, start.withNested);
    extendPlan(draft, path);
    return rootRef(run);
  }
  if (!run || planned === undefined) throw noNextRun(path);
  return cancelRun(draft, run, user);
}

/** Cancelling a planned run promotes the next, which inherits its changes. Any other run is just gone. */
function cancelRun(draft: Draft, run: Run, user: string): UnitRef | undefined {
  const { path } = run;
  const before = planOf(draft, path);
  const reason = {
    en: `${user} cancelled it (ajsplan -p)`,
    ja: `${user} が実行を中止しました（ajsplan -p）`,
  };
  draft.log('jobnet-cancelled', rootRef(run), { reason });
  if (before?.method !== 'planned' || before.nextRun !== run.execId) {
    discardRun(draft, run);
    extendPlan(draft, path);
    forgetIfEmpty(draft, path);
    return undefined;
  }
  passRun(draft, run);
  extendPlan(draft, path);
  const plan = planOf(draft, path);
  if (plan?.method !== 'planned' || !plan.nextRun) return undefined;
  setPlan(draft, path, { ...plan, beforeCancel: before.beforeCancel ?? before.after });
  const next = draft.run(plan.nextRun);
  inheritChanges(draft, run, next);
  discardRun(draft, run);
  return rootRef(next);
}

function undoRootChange(draft: Draft, run: Run): UnitRef {
  const { path } = run;
  const movedFrom = run.root.change?.movedFrom;
  const plan = planOf(draft, path);
  if (movedFrom?.at !== undefined) {
    moveRoot(draft, run, { at: movedFrom.at, executionDay: movedFrom.executionDay }, undefined, false);
    return rootRef(run);
  }
  if (plan?.method !== 'planned' || plan.beforeCancel === undefined) throw nothingToUndo(draft, rootRef(run));
  setPlan(draft, path, { ...plan, after: plan.beforeCancel, beforeCancel: undefined });
  replan(draft, path);
  const restored = planOf(draft, path);
  return { execId: (restored?.method === 'planned' && restored.nextRun) || run.execId, path };
}

function moveRoot(
  draft: Draft,
  run: Run,
  to: Start,
  movedFrom: TemporaryChange['movedFrom'],
  withNested: boolean,
): void {
  const { execId, path, root } = run;
  const { at, executionDay } = to;
  const numberInDay =
    executionDay === run.executionDay ? run.numberInDay : nextNumberInDay(draft, path, executionDay);
  draft.updateRun(execId, {
    executionDay,
    numberInDay,
    wasDue: undefined,
    skipIfMissed: false,
    expiresAt: expiryOf(draft, path, executionDay, at),
  });
  draft.updateUnit(rootRef(run), {
    scheduledAt: at,
    delays: undefined,
    change: { ...root.change, movedFrom },
  });
  shiftNested(draft, rootRef(run), withNested ? at - (root.scheduledAt ?? at) : 0);
  draft.runsChanged(path);
}

/** Moves the own start times of the jobnets below along, and the deadlines that count from them. */
function shiftNested(draft: Draft, { execId, path: moved }: UnitRef, byMs: number): void {
  for (const { path } of jobnetNodes(draft, execId)) {
    if (!path.startsWith(`${moved}/`)) continue;
    const ref = { execId, path };
    const { scheduledAt } = draft.unit(ref);
    if (scheduledAt !== undefined && byMs !== 0)
      draft.updateUnit(ref, { scheduledAt: instant(scheduledAt + byMs) });
    setDeadlines(draft, ref);
  }
}

export function changeNestedStart(draft: Draft, ref: UnitRef, start: StartChange): void {
  const run = draft.run(ref.execId);
  const { status, change, scheduledAt, retryAt } = draft.unit(ref);
  if (statusClass(status) !== 'waiting' || retryAt) throw refusal(draft, ref, NOT_WAITING);

  if (start.kind === 'move') {
    if (!isJobnet(draft.node(ref).unit))
      throw wrongType(ref, {
        en: 'only a jobnet has a start time',
        ja: '開始日時を変更できるのはジョブネットだけです',
      });
    const from = scheduledAt ?? run.root.scheduledAt ?? draft.now;
    const { at } = resolveStart(draft, run.path, start.to, { at: from, executionDay: run.executionDay });
    const movedFrom = change?.movedFrom ?? { at: scheduledAt, executionDay: run.executionDay };
    draft.updateUnit(ref, { scheduledAt: at, change: { ...change, movedFrom, cancelled: undefined } });
    shiftNested(draft, ref, start.withNested ? at - from : 0);
  } else if (start.kind === 'cancel') {
    draft.updateUnit(ref, { change: { ...change, cancelled: true } });
  } else if (change?.cancelled ?? change?.movedFrom) {
    const restored = change.movedFrom ? change.movedFrom.at : scheduledAt;
    draft.updateUnit(ref, {
      scheduledAt: restored,
      change: { ...change, movedFrom: undefined, cancelled: undefined },
    });
  } else {
    throw nothingToUndo(draft, ref);
  }
}

/** A date or time that is left out stays as planned, or is today's and now when nothing is planned. */
function resolveStart(draft: Draft, path: UnitPath, to: Move['to'], planned: Start | undefined): Start {
  const now = { at: draft.now, executionDay: businessDayAt(draft, path, draft.now) };
  if (to === 'now') return now;
  const { at, executionDay } = planned ?? now;
  const minutes = Math.floor((wallTimeAt(at, draft.rules.zone) - executionDay * DAY_MS) / MINUTE_MS);
  if (!('byMinutes' in to)) return givenStart(draft, path, to.day ?? executionDay, to.minutes ?? minutes);
  const shifted = addMinutes(at, to.byMinutes);
  const days = Math.trunc((to.byMinutes * MINUTE_MS) / DAY_MS);
  const lands = businessDayAt(draft, path, shifted);
  // A run after midnight stays under the day before, as it was.
  const kept = executionDay + days;
  return {
    at: shifted,
    executionDay: draft.rules.scheduleHours === 48 && lands === kept + 1 ? (kept as Day) : lands,
  };
}

export function noNextRun(path: UnitPath): YakanError {
  return new YakanError('wrong-state', {
    en: `${path} has no run to come.`,
    ja: `${path} には次回実行予定がありません。`,
  });
}

function pastDay(path: UnitPath): YakanError {
  return new YakanError('bad-argument', {
    en: `${path} cannot be moved to a day that is over.`,
    ja: `${path} を過去の日付には変更できません。`,
  });
}

function nothingToUndo(draft: Draft, ref: UnitRef): YakanError {
  return refusal(draft, ref, {
    en: 'it has not been moved or cancelled',
    ja: '日時変更も実行中止もされていません',
  });
}
