import type { OptionDeclarations, OptionValues } from '../../../arguments/declaration.ts';
import { sharedOptions } from '../../../arguments/shared-options.ts';
import { DATE, integer, nonEmpty, TIME } from '../../../arguments/values.ts';
import { MONITORING_OPTIONS } from '../../framework/monitoring-options.ts';
import { MACRO } from './macro-option.ts';

export const ENTRY_OPTIONS = {
  ...sharedOptions('F'),
  s: {
    about: {
      en: "Planned registration (the default). Today's run starts at once if its time has passed",
      ja: '計画実行登録します（デフォルト）。当日の開始時刻を過ぎていれば、すぐに実行します',
    },
  },
  n: { about: { en: 'Run now, whatever the schedule says', ja: 'スケジュールに関係なく即時実行します' } },
  f: {
    about: {
      en: 'Planned registration, leaving out the runs whose time has passed',
      ja: '計画実行登録します。開始時刻を過ぎている予定は実行しません',
    },
  },
  d: {
    value: DATE,
    about: { en: 'Fixed registration of one run on this date', ja: 'この日付に確定実行登録します' },
  },
  t: { value: TIME, about: { en: 'The time of that run', ja: '確定実行登録の開始時刻' } },
  p: {
    value: nonEmpty('file'),
    about: {
      en: 'Fixed registration of the runs in a schedule information file, as ajsschedule writes it',
      ja: '予定情報ファイル（ajsschedule の出力）の予定を確定実行登録します',
    },
  },
  g: {
    value: integer('count', 1, 99),
    about: {
      en: 'Fixed registration that always keeps this many future generations',
      ja: '未来世代数を指定して確定実行登録します',
    },
  },
  b: {
    value: DATE,
    about: {
      en: 'Fixed registration of the runs from this execution date',
      ja: 'この実行日からの期間を確定実行登録します',
    },
  },
  e: { value: DATE, about: { en: 'The last execution date of that period', ja: '期間の最後の実行日' } },
  o: {
    about: {
      en: 'Do not catch up a run whose time passes while the service is down',
      ja: 'サービスの停止中に開始時刻を過ぎた世代を実行しません',
    },
  },
  h: { about: { en: 'Hold the first generation', ja: '最初の世代を保留します' } },
  w: { about: { en: 'Wait until the jobnet ends', ja: 'ジョブネットの終了を待ちます' } },
  c: {
    value: MACRO,
    repeatable: 32,
    about: { en: 'The value of a macro variable', ja: 'マクロ変数の値を指定します' },
  },
  ...MONITORING_OPTIONS,
  ...sharedOptions('R', 'L', 'T'),
  'resume-monitoring': {
    long: true,
    about: {
      en: 'With -f: monitor a start condition from now on, if its time has passed and its monitoring would not have ended',
      ja: '-f と同時に指定します。開始時刻を過ぎていても監視期間中の起動条件は、いまから監視します',
    },
  },
  'print-id': {
    long: true,
    about: { en: 'Print the execution ID of each new generation', ja: '作成した世代の実行 ID を出力します' },
  },
  'exit-status': {
    long: true,
    about: {
      en: "Exit with the jobnet's result: 0 normal, 1 warning, 2 abnormal, 3 none",
      ja: 'ジョブネットの結果を終了コードにします（0 正常、1 警告、2 異常、3 結果なし）',
    },
  },
} as const satisfies OptionDeclarations;

export type EntryOptions = OptionValues<typeof ENTRY_OPTIONS>;
