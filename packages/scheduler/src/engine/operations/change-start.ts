import { formatDay, instant, isJobnet, statusClass, type UnitPath, YakanError } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import type { Registrant } from '../../state/registration.ts';
import {
  isPending,
  rootRef,
  type Run,
  type StartChange,
  type TemporaryChange,
  type UnitRef,
} from '../../state/run.ts';
import { awaitedOf } from '../flow/awaited.ts';
import {
  createRun,
  jobnetNodes,
  nextNumberInDay,
  planJobnets,
  setDeadlines,
} from '../registration/generations.ts';
import { requireRegistration } from '../registration/leave.ts';
import { note, noteOverdue, timeWords } from '../registration/notes.ts';
import { extendPlan, passRun } from '../registration/planner.ts';
import { noteOpenOccurrences } from '../registration/record-occurrences.ts';
import { byScheduledStart } from '../registration/register.ts';
import { replan } from '../registration/replan.ts';
import { expiryOf } from '../registration/timetable.ts';
import { cancelRun, undoCancellation } from './cancel-run.ts';
import { refusal, wrongType } from './refusal.ts';
import { resolveStart, type Start } from './resolve-start.ts';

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
    const adds = planned === undefined || (!start.replace && (start.to === 'now' || to.at < planned));
    if (adds || !run) {
      const added = createRun(draft, {
        path,
        method: 'fixed',
        entry: { ...entry, user, isServiceOwner, at: draft.now },
        ...to,
      });
      noteAdded(draft, added, run);
      return rootRef(added);
    }
    const movedFrom = run.root.change?.movedFrom ?? { at: planned, executionDay: run.executionDay };
    passRun(draft, run);
    moveRoot(draft, run, to, movedFrom, start.withNested);
    noteOtherDay(
      draft,
      run,
      to,
      start.to !== 'now' && ('byMinutes' in start.to || start.to.day !== undefined),
    );
    if (run.occurrence) noteOpenOccurrences(draft, path, run.occurrence.executionDay);
    extendPlan(draft, path);
    return rootRef(run);
  }
  if (!run || planned === undefined) throw noNextRun(path);
  return cancelRun(draft, run, user, start.kind === 'cancel' && start.dropChanges === true);
}

/** Waits pair by execution date, and a move that names no date may take another day's run unawares. */
function noteOtherDay(draft: Draft, { path, execId, executionDay }: Run, to: Start, isNamed: boolean): void {
  const waiters = [...(awaitedOf(draft.definitions, path)?.by ?? [])];
  if (to.executionDay === executionDay || (isNamed && waiters.length === 0)) return;
  const [from, now] = [executionDay, to.executionDay].map(formatDay);
  note(draft, path, {
    en: `${execId} was the run of ${path} for ${from}, and now has the execution date ${now}.${waiters.length > 0 ? ` What waits for it on ${from} no longer finds it.` : ''}`,
    ja: `${path} の ${from} の予定（${execId}）は、実行日が ${now} になりました。${waiters.length > 0 ? `${from} の待ち合わせの対象からは外れます。` : ''}`,
  });
}

function noteAdded(draft: Draft, { path, execId, root }: Run, stays: Run | undefined): void {
  const time = timeWords(draft, path, root.scheduledAt ?? draft.now);
  const planned = stays?.root.scheduledAt && timeWords(draft, path, stays.root.scheduledAt);
  const also = planned && {
    en: ` The run at ${planned} stays as well; with -p it would have been moved instead.`,
    ja: `${planned} の予定も実行されます（-p を指定すると、追加せずに予定を移動します）。`,
  };
  note(draft, path, {
    en: `A run of ${path} was added at ${time} (${execId}).${also ? also.en : ''}`,
    ja: `${path} の実行予定を ${time} に追加しました（${execId}）。${also ? also.ja : ''}`,
  });
}

function undoRootChange(draft: Draft, run: Run): UnitRef {
  const from = run.root.change?.movedFrom;
  const restored =
    from?.at === undefined ? undoCancellation(draft, run) : moveBack(draft, run, { ...from, at: from.at });
  if (!restored) throw nothingToUndo(draft, rootRef(run));
  noteOverdue(draft, restored);
  return rootRef(restored);
}

/** Back in its place, a planned run catches up with the edits that were made meanwhile. */
function moveBack(draft: Draft, run: Run, to: Start): Run | undefined {
  const { path, execId } = run;
  if ((expiryOf(draft, path, to.executionDay, to.at) ?? Infinity) <= draft.now) {
    const time = timeWords(draft, path, to.at);
    throw refusal(draft, rootRef(run), {
      en: `it was planned for ${time}, whose time-out has passed; start it with ajsplan -q -p, or cancel it with -p`,
      ja: `元の予定 ${time} は打ち切り時間を過ぎています。ajsplan -q -p で開始するか、-p で中止してください`,
    });
  }
  moveRoot(draft, run, to, undefined, false);
  planJobnets(
    draft,
    draft.run(execId),
    requireRegistration(draft, path).entry.day,
    () => run.occurrence !== undefined,
  );
  if (run.method === 'planned') replan(draft, path);
  return draft.runs.get(execId) ?? draft.runsOf(path).filter(isPending).sort(byScheduledStart)[0];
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
    formerStarts: [
      ...(run.formerStarts ?? []),
      { at: root.scheduledAt ?? at, executionDay: run.executionDay },
    ],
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
      // A job has no rules of its own, so only a loaded file can have left it out in this way.
      ...(!isJobnet(draft.node(ref).unit) && { unscheduled: undefined }),
      change: { ...change, movedFrom: undefined, cancelled: undefined },
    });
  } else {
    throw nothingToUndo(draft, ref);
  }
}

export function noNextRun(path: UnitPath): YakanError {
  return new YakanError('wrong-state', {
    en: `${path} has no run to come.`,
    ja: `${path} には次回実行予定がありません。`,
  });
}

function nothingToUndo(draft: Draft, ref: UnitRef): YakanError {
  return refusal(draft, ref, {
    en: 'it has not been moved or cancelled',
    ja: '日時変更も実行中止もされていません',
  });
}
