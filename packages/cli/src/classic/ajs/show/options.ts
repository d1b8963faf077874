import type {
  OptionDeclarations,
  OptionRules,
  OptionValues,
  ValueType,
} from '../../../arguments/declaration.ts';
import { sharedOptions } from '../../../arguments/shared-options.ts';
import {
  choice,
  DATE,
  either,
  integer,
  MONTH_OR_DATE,
  nonEmpty,
  text,
  TIME,
} from '../../../arguments/values.ts';

const TIME_OF_DAY: ValueType<number> = {
  ...TIME,
  expected: { en: 'a time from 0:00 to 24:59', ja: '0:00〜24:59 の時刻' },
  parse(value) {
    const minutes = TIME.parse(value);
    return minutes !== undefined && minutes < 25 * 60 ? minutes : undefined;
  },
};

const { B } = sharedOptions('B');

export const OPTIONS = {
  ...sharedOptions('F'),
  s: { about: { en: 'The registration of jobnets', ja: 'ジョブネットの実行登録情報を出力します' } },
  p: { about: { en: 'The next scheduled run of jobnets', ja: 'ジョブネットの次回実行予定を出力します' } },
  l: {
    about: {
      en: 'The results of a unit and of all in it (the default)',
      ja: 'ユニットとその配下の実行結果を出力します（デフォルト）',
    },
  },
  xw: {
    about: {
      en: 'Wait conditions, and the units waited for',
      ja: '待ち合わせ条件と、待ち合わせ対象ユニットの状態を出力します',
    },
  },
  xi: {
    value: choice('b', 'c'),
    about: {
      en: 'c adds the settings for jobnets with start conditions',
      ja: 'c は起動条件付きジョブネットに関する設定も出力します',
    },
  },
  r: {
    about: {
      en: "The file that holds a job's standard error",
      ja: 'ジョブの標準エラー出力ファイル名を出力します',
    },
  },
  f: {
    value: text('format'),
    about: {
      en: 'A line for each unit, with one-letter indicators such as %J',
      ja: '%J などの 1 バイトフォーマット指示子で、ユニットごとに 1 行出力します',
    },
  },
  i: {
    value: text('format'),
    about: {
      en: 'The same with two-letter indicators such as %JJ and %so',
      ja: '%JJ や %so などの 2 バイトフォーマット指示子で出力します',
    },
  },
  t: {
    value: text('format'),
    about: { en: 'A title row for -f or -i', ja: '-f または -i の出力に付けるタイトル行' },
  },
  k: { about: { en: 'No title rows', ja: 'タイトル行を出力しません' } },
  g: {
    value: either(integer('count', 0, 999), choice('a')),
    about: {
      en: 'The latest so many generations (default: 1), a for all, 0 for the next',
      ja: '最新から数えた世代数（省略時は 1）。a はすべて、0 は次回の予定世代',
    },
  },
  b: {
    value: MONTH_OR_DATE,
    about: { en: 'The first calendar date of a period', ja: '出力する期間の開始日（暦日）' },
  },
  e: {
    value: MONTH_OR_DATE,
    about: { en: 'Its last date (default: as -b)', ja: '期間の終了日（暦日。省略時は -b と同じ）' },
  },
  v: {
    value: MONTH_OR_DATE,
    about: { en: 'The first execution date of a period', ja: '出力する期間の開始日（実行日）' },
  },
  w: {
    value: MONTH_OR_DATE,
    about: { en: 'Its last date (default: as -v)', ja: '期間の終了日（実行日。省略時は -v と同じ）' },
  },
  // Not the shared option: here an execution ID outranks it, where other commands refuse the two together.
  B: { value: B.value, about: B.about },
  u: {
    value: nonEmpty('user'),
    about: { en: 'Only what this user registered', ja: 'このユーザーが実行登録した世代だけを出力します' },
  },
  c: {
    about: {
      en: 'Leave out estimates, and units added after the run started',
      ja: '見積もり時刻と、世代の開始後に追加されたユニットを省きます',
    },
  },
  ...sharedOptions('R', 'E', 'T', 'N', 'J'),
  d: {
    value: DATE,
    about: {
      en: 'The date of the rerun that %ab and %an estimate (default: today)',
      ja: '%ab と %an で見積もる再実行の開始日（省略時は当日）',
    },
  },
  h: {
    value: TIME_OF_DAY,
    about: { en: 'Its time (default: now)', ja: '再実行の開始時刻（省略時は現在時刻）' },
  },
  ...sharedOptions('X', 'json'),
} as const satisfies OptionDeclarations;

export type Options = OptionValues<typeof OPTIONS>;

const PERIOD = ['b', 'e', 'v', 'w'] as const;
const NOT_WITH_RERUN_TIME = ['s', 'p', 'l', 'xw', 'r', 'f', 'g', 'B', 'c'] as const;

export const OPTION_RULES: OptionRules<keyof Options> = {
  exclusive: [
    ['s', 'p', 'l', 'xw', 'r', 'f', 'i'],
    ['g', 'b', 'v', 'B'],
  ],
  excludes: {
    s: ['g', ...PERIOD, 'B', 'J'],
    p: ['g', ...PERIOD, 'B', 'J'],
    l: [...PERIOD, 'B'],
    xw: PERIOD,
    r: ['T', 'N'],
    e: ['g', 'v', 'w', 'B'],
    w: ['g', 'b', 'B'],
    c: ['s', 'p', 'l', 'xw', ...PERIOD],
    d: NOT_WITH_RERUN_TIME,
    h: NOT_WITH_RERUN_TIME,
    json: ['r', 'f', 'i', 't'],
  },
  requires: { xi: ['xw'], e: ['b'], w: ['v'], d: ['i'], h: ['i'] },
  requiresOneOf: {
    t: ['f', 'i', 's', 'p', 'l', 'xw', 'k'],
    b: ['f', 'i', 'json'],
    v: ['f', 'i', 'json'],
    B: ['f', 'i', 'r', 'xw', 'json'],
    c: ['f', 'i', 'r'],
    d: ['b', 'v'],
    h: ['b', 'v'],
  },
};
