import { type Message, statusClass, statusWord } from '@yakan/core-model';
import {
  CalendarClock,
  CalendarPlus,
  CalendarX,
  CircleStop,
  OctagonX,
  Pause,
  PenLine,
  Play,
  RotateCcw,
  SkipForward,
  StepForward,
  Trash2,
  Undo2,
} from 'lucide-react';
import type { Request } from '../api/call.ts';
import type { Action, Inputs, Order, Target, Way } from './action.ts';

export type ActionName = keyof typeof ACTIONS;

const inRun = ({ execId }: Target): boolean => execId !== undefined;
const isWaiting = ({ execId, status }: Target): boolean =>
  execId !== undefined && (status === undefined || statusClass(status) === 'waiting');
/** It failed or was not reached, so a rerun would start it. */
const isOwed = ({ execId, status }: Target): boolean =>
  execId !== undefined && status !== undefined && ['abnormal', 'not-run'].includes(statusClass(status));
const isUnreached = (target: Target): boolean =>
  isOwed(target) && target.status?.startsWith('unexec') === true;
const isHeld = ({ status, willHold }: Target): boolean => status === 'holding' || willHold === true;

function unitOf({ path, execId = '' }: Target): { unit: string; generation: { execId: string } } {
  return { unit: path, generation: { execId } };
}

function plan(target: Target, change: Request<'plans/change'>['change']): Order {
  return { operation: 'plans/change', request: { ...unitOf(target), change } };
}

function rerun(mode: Request<'runs/rerun'>['mode'], words: Message): Way {
  return {
    words,
    inputs: ['hold'],
    order: (target, { hold }) => ({
      operation: 'runs/rerun',
      request: { ...unitOf(target), mode, hold: !!hold },
    }),
  };
}

function relabel(to: 'normal' | 'warning' | 'abnormal' | 'fail' | 'bypass'): Way {
  return {
    words: { en: to, ja: statusWord(to, 'ja') },
    inputs: ['code'],
    order: (target, { code }) => ({
      operation: 'runs/change-status',
      request: { ...unitOf(target), to, code: code ? Number(code) : undefined },
    }),
  };
}

function register(
  { path }: Target,
  timing: Request<'registrations/enter'>['timing'],
  inputs: Inputs = {},
): Order {
  // As `ajsentry -c` takes them. The manager refuses a name that is none.
  const pairs = (inputs.macros ?? '')
    .split('\n')
    .filter((line) => line.trim() !== '')
    .map((line): [string, string] => {
      const [name = '', ...value] = line.split(':');
      return [name.trim(), value.join(':')];
    });
  const request = { unit: path, timing, holdFirst: !!inputs.hold, macros: Object.fromEntries(pairs) };
  return { operation: 'registrations/enter', request };
}

/** An action with a single way, which the words explain. */
function only(words: Message, order: (target: Target) => Order): Way[] {
  return [{ words, order }];
}

/** In the order of the menu. */
export const ACTIONS = {
  rerun: {
    words: { en: 'Rerun', ja: '再実行' },
    icon: RotateCcw,
    fits: inRun,
    ways: [
      rerun('abnormal-job', {
        en: 'From the jobs that failed or have not run',
        ja: '異常終了ジョブ・未実行ジョブから',
      }),
      rerun('abnormal-next', { en: 'From after the jobs that failed', ja: '異常終了ジョブの次から' }),
      rerun('abnormal-jobnet', { en: 'From the jobnets that failed', ja: '異常終了ジョブネットから' }),
      rerun('warning', { en: 'Only the jobs with a warning', ja: '警告終了ジョブだけ' }),
      rerun('top', { en: 'From the start', ja: '先頭から' }),
      rerun('from', { en: 'This unit and all that follows', ja: 'このユニットから' }),
      rerun('only', { en: 'Only this unit', ja: 'このユニットだけ' }),
      rerun('next', { en: 'Only what follows it', ja: 'このユニットの次から' }),
    ],
  },
  goOn: {
    words: { en: 'Mark as normal and go on', ja: '正常終了にして続行' },
    icon: StepForward,
    fits: isOwed,
    ways: only(
      {
        en: 'This job does not run again, and the jobs that have not run start in their order.',
        ja: 'このジョブは再実行せず、未実行のジョブを順番どおりに実行します。',
      },
      (target) => ({
        operation: 'runs/change-status',
        request: { ...unitOf(target), to: 'normal', goOn: true },
      }),
    ),
  },
  leaveOut: {
    words: { en: 'Leave out', ja: '実行対象から外す' },
    icon: SkipForward,
    fits: isOwed,
    ways: only(
      {
        en: 'This run no longer owes it, and a rerun passes over it. Your name is recorded.',
        ja: 'この世代では実行せず、再実行でも飛ばします。操作したユーザーが記録されます。',
      },
      (target) => plan(target, { start: { kind: 'cancel' } }),
    ),
  },
  release: {
    words: { en: 'Release', ja: '保留解除' },
    icon: Play,
    fits: (target) => inRun(target) && (target.status === undefined || isHeld(target)),
    ways: only(
      { en: 'It starts as soon as it is its turn.', ja: '順番が来ていれば、すぐに開始します。' },
      (target) => plan(target, { hold: false }),
    ),
  },
  hold: {
    words: { en: 'Hold', ja: '保留' },
    icon: Pause,
    fits: (target) => (isWaiting(target) || isUnreached(target)) && !isHeld(target),
    ways: only(
      {
        en: 'It waits until it is released, and so does all that follows it.',
        ja: '保留を解除するまで、このユニットと後続ユニットは開始しません。',
      },
      (target) => plan(target, { hold: true }),
    ),
  },
  move: {
    words: { en: 'Move', ja: '日時変更' },
    icon: CalendarClock,
    fits: isWaiting,
    ways: [
      {
        words: { en: 'To another time', ja: '別の日時に変更' },
        inputs: ['date', 'time', 'nested'],
        order: (target, { date, time, nested }) =>
          (time ?? date)
            ? plan(target, {
                start: {
                  kind: 'move',
                  date: date || undefined,
                  time,
                  replace: true,
                  withNested: !!nested,
                },
              })
            : undefined,
        probe: (target) => plan(target, { start: { kind: 'now', replace: true } }),
      },
      {
        words: { en: 'Start now instead', ja: '予定を繰り上げて、今すぐ開始' },
        inputs: ['nested'],
        order: (target, { nested }) =>
          plan(target, { start: { kind: 'now', replace: true, withNested: !!nested } }),
      },
    ],
  },
  skip: {
    words: { en: 'Skip', ja: '実行中止' },
    icon: SkipForward,
    fits: (target) => isWaiting(target) && !target.skipped,
    ways: only(
      {
        en: 'It does not run this time. Later runs are not changed.',
        ja: '今回は実行しません。次回以降は予定どおり実行します。',
      },
      (target) => plan(target, { start: { kind: 'cancel', dropChanges: true } }),
    ),
  },
  undo: {
    words: { en: 'Undo the move or skip', ja: '変更解除' },
    icon: Undo2,
    fits: (target) => isWaiting(target) || (inRun(target) && target.skipped === true),
    ways: only({ en: 'It runs as it was planned.', ja: '元の予定に戻します。' }, (target) =>
      plan(target, { start: { kind: 'undo' } }),
    ),
  },
  changeStatus: {
    words: { en: 'Change status', ja: '状態変更' },
    icon: PenLine,
    caution: ({ status }: Target) =>
      status && statusClass(status) === 'running'
        ? {
            en: 'Its process is not ended. It goes on running beside the jobs that follow.',
            ja: 'プロセスは終了しません。後続ジョブと並行して動き続けます。',
          }
        : undefined,
    fits: inRun,
    ways: [relabel('normal'), relabel('warning'), relabel('abnormal'), relabel('fail'), relabel('bypass')],
  },
  register: {
    words: { en: 'Register', ja: '実行登録' },
    icon: CalendarPlus,
    fits: () => true,
    ways: [
      {
        words: { en: 'Planned: by its schedule rules', ja: '計画実行（スケジュールルールに従う）' },
        inputs: ['macros', 'hold'],
        order: (target, inputs) => register(target, { kind: 'planned' }, inputs),
      },
      {
        words: { en: 'Immediate: once, now', ja: '即時実行（今すぐ 1 回）' },
        inputs: ['macros', 'hold'],
        order: (target, inputs) => register(target, { kind: 'immediate' }, inputs),
      },
      {
        words: { en: 'Fixed: the runs of a period', ja: '確定実行（期間を指定）' },
        inputs: ['from', 'to', 'macros', 'hold'],
        order: (target, { from, to, ...inputs }) =>
          from && to ? register(target, { kind: 'fixed', period: { from, to } }, inputs) : undefined,
        probe: (target) => register(target, { kind: 'fixed', futureGenerations: 1 }),
      },
    ],
  },
  interrupt: {
    words: { en: 'Interrupt', ja: '中断' },
    icon: CircleStop,
    danger: true,
    fits: inRun,
    ways: only(
      {
        en: 'Running jobs finish, and no other job starts.',
        ja: '実行中のジョブは最後まで実行し、残りのジョブは開始しません。',
      },
      (target) => ({
        operation: 'runs/interrupt',
        request: unitOf(target),
      }),
    ),
  },
  kill: {
    words: { en: 'Kill', ja: '強制終了' },
    icon: OctagonX,
    danger: true,
    fits: inRun,
    ways: only(
      {
        en: 'Running jobs are ended where they are, and what follows them does not start.',
        ja: '実行中のジョブを処理の途中で終了します。後続ジョブは開始しません。',
      },
      (target) => ({
        operation: 'runs/kill',
        request: unitOf(target),
      }),
    ),
  },
  dismiss: {
    words: { en: 'Dismiss', ja: 'この世代を削除' },
    icon: Trash2,
    danger: true,
    fits: isOwed,
    ways: only(
      {
        en: "The run is deleted with its output, and cannot be rerun. What waits for it goes by the day's other runs. The ledger keeps its result.",
        ja: 'この世代を出力ごと削除します。再実行はできなくなり、待ち合わせは同じ実行日のほかの世代で判定されます。結果は履歴に残ります。',
      },
      (target) => ({
        operation: 'registrations/leave',
        request: { unit: target.path, scope: { kind: 'generation', generation: unitOf(target).generation } },
      }),
    ),
  },
  leave: {
    words: { en: 'Cancel the registration', ja: '登録解除' },
    icon: CalendarX,
    danger: true,
    fits: (target) => !inRun(target),
    ways: [
      {
        words: { en: 'Only the runs to come', ja: '実行予定だけ' },
        order: ({ path }) => ({
          operation: 'registrations/leave',
          request: { unit: path, scope: { kind: 'schedule' } },
        }),
      },
      {
        words: { en: 'All runs, with their results and output', ja: 'すべて（実行結果と出力も削除）' },
        order: ({ path }) => ({ operation: 'registrations/leave', request: { unit: path } }),
      },
    ],
  },
} satisfies Record<string, Action>;
