import type { Deadline } from '@yakan/core-model';
import { DEADLINE } from '@yakan/definition-parser';
import type { OptionDeclarations, ValueType } from '../../../arguments/declaration.ts';
import { sharedOptions } from '../../../arguments/shared-options.ts';
import { choice, DATE, either, integer, nonEmpty, TIME } from '../../../arguments/values.ts';
import { MONITORING_OPTIONS } from '../../framework/monitoring-options.ts';

const NONE = choice('none');

const deadline = either(NONE, {
  name: '{hh:mm|Mminutes|Uminutes|Cminutes}',
  expected: DEADLINE.expected,
  parse: DEADLINE.parse,
} satisfies ValueType<Deadline>);

export const PLAN_OPTIONS = {
  ...sharedOptions('F'),
  d: { value: DATE, about: { en: 'The new start date', ja: '変更後の開始日' } },
  t: { value: TIME, about: { en: 'The new start time', ja: '変更後の開始時刻' } },
  b: {
    value: integer('days', -99, 99),
    about: { en: 'Move the start by this many days', ja: '開始を指定した日数だけ移動します' },
  },
  c: {
    value: integer('minutes', -1439, 1439),
    about: { en: 'Move the start by this many minutes', ja: '開始を指定した分だけ移動します' },
  },
  q: { about: { en: 'Start now', ja: '直ちに開始します' } },
  p: {
    about: {
      en: 'Alone, cancel the next run. With an earlier start, replace the planned run and add none',
      ja: '単独では次回の実行を中止します。開始を早める場合は、予定を追加せず元の予定を置き換えます',
    },
  },
  w: { about: { en: 'Wait until the generation has ended', ja: 'その世代が終了するまで待ちます' } },
  i: { about: { en: 'Move the nested jobnets along', ja: '配下のジョブネットの開始日時も一緒に移動します' } },
  u: { about: { en: 'Undo a move or a cancellation', ja: '日時変更、または実行中止を取り消します' } },
  h: { about: { en: 'Hold', ja: '保留します' } },
  r: { about: { en: 'Release the hold', ja: '保留を解除します' } },
  n: {
    value: { ...either(choice('1', '2', '3', '4', '5'), NONE), name: '{priority|none}' },
    about: { en: 'The priority, 1 to 5', ja: '優先順位（1〜5）' },
  },
  s: {
    value: deadline,
    about: {
      en: 'When the start counts as delayed. M, U and C count from the start of the root, the parent and the jobnet itself',
      ja: '開始遅延とする時刻。M はルート、U は上位、C は自ジョブネットの開始予定からの分数です',
    },
  },
  e: { value: deadline, about: { en: 'When the end counts as delayed', ja: '終了遅延とする時刻' } },
  f: {
    value: either(NONE, integer('minutes', 1, 2879)),
    about: { en: 'How long it may run before it counts as delayed', ja: '終了遅延とするまでの実行所要時間' },
  },
  ...sharedOptions('B'),
  j: { about: { en: 'Run without waiting for the start condition', ja: '起動条件を使わずに実行します' } },
  ...MONITORING_OPTIONS,
  l: {
    value: choice('y', 'n'),
    about: {
      en: 'Whether the jobnet waits for its jobnet connector',
      ja: 'ジョブネットコネクタと同期して実行するかどうか',
    },
  },
  xw: {
    value: choice('enable', 'disable'),
    about: { en: 'Switch the wait for one unit on or off', ja: '待ち合わせを有効、または無効にします' },
  },
  xn: { value: nonEmpty('unit'), about: { en: 'The unit that is waited for', ja: '待ち合わせ対象ユニット' } },
  ...sharedOptions('R', 'E', 'T', 'N', 'J', 'X'),
} as const satisfies OptionDeclarations;
