import type { OperandDeclaration, OptionDeclarations } from './declaration.ts';
import { choice, matching, nonEmpty, text } from './values.ts';

const SHARED = {
  F: {
    shared: true,
    value: nonEmpty('service'),
    about: {
      en: 'The scheduler service (default: AJSCONF, else the default service)',
      ja: 'スケジューラーサービス名（省略時は AJSCONF、なければデフォルトのサービス）',
    },
  },
  R: {
    shared: true,
    about: { en: 'Include everything inside the unit', ja: '配下のすべてのユニットも対象にします' },
  },
  E: {
    shared: true,
    about: { en: 'Only registered jobnets', ja: '実行登録済みのジョブネットを対象にします' },
  },
  L: {
    shared: true,
    about: {
      en: 'Only jobnets that are not registered',
      ja: '実行登録されていないジョブネットを対象にします',
    },
  },
  T: { shared: true, about: { en: 'Only root jobnets', ja: 'ルートジョブネットを対象にします' } },
  N: { shared: true, about: { en: 'Only jobnets', ja: 'ジョブネットを対象にします' } },
  J: { shared: true, about: { en: 'Only jobs', ja: 'ジョブを対象にします' } },
  G: { shared: true, about: { en: 'Only job groups', ja: 'ジョブグループを対象にします' } },
  B: {
    shared: true,
    value: matching('YYYYMMDDNNN', /^\d{11,12}$/, {
      en: 'an execution date followed by a sequence number, such as 20270501001',
      ja: '実行日と通し番号を続けた番号（例: 20270501001）',
    }),
    about: { en: 'The generation with this registration number', ja: 'この実行登録番号の世代を対象にします' },
  },
  X: {
    shared: true,
    value: choice('yes', 'no', 'auto'),
    about: {
      en: 'Whether to pick the jobnet in operation in a planning group (default: AJSAUTOJUDGE, else auto)',
      ja: 'プランニンググループで運用中のジョブネットを自動選択するかどうか（省略時は AJSAUTOJUDGE、なければ auto）',
    },
  },
  json: { long: true, about: { en: 'Print JSON', ja: 'JSON で出力します' } },
} as const satisfies OptionDeclarations;

/** Shared options that contradict each other, in whichever command has both. `-T` merely outranks `-N`. */
export const SHARED_EXCLUSIVE = [
  ['L', 'E'],
  ['G', 'N', 'J'],
  ['T', 'J'],
  ['T', 'G'],
];

/** The options that mean the same in every command. `eachUnit` puts their values in its targets. */
export function sharedOptions<Name extends keyof typeof SHARED>(...names: Name[]): Pick<typeof SHARED, Name> {
  return Object.fromEntries(names.map((name) => [name, SHARED[name]])) as Pick<typeof SHARED, Name>;
}

export const MANAGER_HOST = {
  value: text('host'),
  about: { en: "The manager's host", ja: 'マネージャーのホスト名' },
};

export const UNITS: OperandDeclaration = {
  name: 'unit',
  kind: 'unit',
  count: 'one-or-more',
  about: {
    en: '[service:]name, relative to AJSPATH unless it starts with /. The last part may have wildcards',
    ja: '[サービス名:]ユニット名。/ で始まらない名前は AJSPATH からの相対名です。末尾の要素にはワイルドカードを使えます',
  },
};

export const GENERATIONS: OperandDeclaration = {
  ...UNITS,
  kind: 'generation',
  about: {
    en: `${UNITS.about.en}. Add :@ID for the generation with that execution ID`,
    ja: `${UNITS.about.ja}。:@実行ID を付けると、その世代を対象にします`,
  },
};
