import type { Message } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import type { OptionDeclarations, ValueType } from '../../../arguments/declaration.ts';
import { nonEmpty, text } from '../../../arguments/values.ts';

export type AgentRequest = Api['agents/add']['request'];
export type GroupRequest = Api['agents/add-group']['request'];
export type Restriction = NonNullable<AgentRequest['restriction']>;

/** The letter of `-t`, the code of a definition file, and the word that is shown. */
export const RESTRICTIONS: Record<Restriction, { letter: string; code: string; word: Message }> = {
  effective: { letter: 'e', code: 'Ef', word: { en: 'Effective', ja: '有効' } },
  ineffective: { letter: 'i', code: 'In', word: { en: 'Ineffective', ja: '無効' } },
  hold: { letter: 'h', code: 'Hd', word: { en: 'Hold', ja: '保留' } },
  blockade: { letter: 'b', code: 'Bl', word: { en: 'Blockade', ja: '閉塞' } },
};

export function restrictionBy(form: 'letter' | 'code'): ValueType<Restriction> {
  const names = Object.keys(RESTRICTIONS) as Restriction[];
  const spellings = names.map((name) => RESTRICTIONS[name][form]);
  return {
    name: `{${spellings.join('|')}}`,
    expected: { en: spellings.join(', '), ja: spellings.join('、') },
    parse: (value) => names[spellings.indexOf(value)],
  };
}

function listOf<Item>(
  name: string,
  expected: Message,
  item: (text: string) => Item | undefined,
): ValueType<Item[]> {
  return {
    name,
    expected,
    commaSeparated: true,
    parse(value) {
      const items = value.split(',').map((each) => item(each.trim()));
      return items.every((each) => each !== undefined) ? items : undefined;
    },
  };
}

export const BANDS = listOf(
  'time-time=max,...',
  {
    en: 'limits such as 08:00-20:00=2,20:00-08:00=10',
    ja: '08:00-20:00=2,20:00-08:00=10 の形式の実行多重度',
  },
  (band) => {
    const [, from = '', to = '', maxJobs] = /^(\d\d?:\d\d)-(\d\d?:\d\d)=(\d+)$/.exec(band) ?? [];
    return maxJobs === undefined ? undefined : { from, to, maxJobs: Number(maxJobs) };
  },
);

export const MEMBERS = listOf(
  'agent[:priority],...',
  {
    en: 'agents with priorities, such as ap1:16,ap2:8',
    ja: 'ap1:16,ap2:8 の形式の実行エージェントと優先順位',
  },
  (member) => {
    const [, agent, priority] = /^([^:]+)(?::(\d+))?$/.exec(member) ?? [];
    return agent === undefined ? undefined : { agent, priority: priority ? Number(priority) : undefined };
  },
);

export const TARGET_OPTIONS = {
  h: {
    value: text('host'),
    about: {
      en: "The manager's host; no other is accepted",
      ja: 'マネージャーのホスト名（それ以外は指定できません）',
    },
  },
  a: { value: nonEmpty('agent'), about: { en: 'The execution agent', ja: '実行エージェント名' } },
  g: {
    value: nonEmpty('group'),
    about: { en: 'The execution agent group', ja: '実行エージェントグループ名' },
  },
} as const satisfies OptionDeclarations;

export const SETTING_OPTIONS = {
  s: {
    value: nonEmpty('host'),
    about: {
      en: 'The host that runs its jobs, as `yakan agent list` names it',
      ja: '実行ホスト名（`yakan agent list` に表示される名前）',
    },
  },
  c: {
    value: BANDS,
    about: {
      en: 'How many jobs run at once, by time of day. None starts at a time that is not given',
      ja: '時間帯ごとのジョブ実行多重度。指定のない時間帯にはジョブを開始しません',
    },
  },
  t: {
    value: restrictionBy('letter'),
    about: {
      en: 'The restriction: effective, ineffective, hold or blockade',
      ja: '受付配信制限の状態（有効、無効、保留、閉塞）',
    },
  },
  d: { value: text('description'), about: { en: 'A description', ja: '説明文' } },
} as const satisfies OptionDeclarations;

export function targetOf({ a, g = '' }: { a?: string; g?: string }): Api['agents/delete']['request'] {
  return a === undefined ? { kind: 'group', name: g } : { kind: 'agent', name: a };
}
