import { leafName, type Message, ROOT_PATH, unitType, verbatim, YakanError } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import { say } from '../../../terminal/language.ts';

type Described = Api['units/describe']['response']['units'][number];

interface Indicator {
  readonly title: Message;
  /** The definition key whose values it needs. */
  readonly key?: string;
  readonly text: (unit: Described) => string;
}

export type PrintFormat = readonly (string | Indicator)[];

/** The lines of a key that occurs several times are joined by commas. */
function ofKey(key: string, title = verbatim(key)): Indicator {
  return { title, key, text: ({ values }) => values[key]?.join(',') ?? '' };
}

const HOLDS: Readonly<Record<string, string>> = { y: 'yes', n: 'no', a: 'ifAbend', w: 'ifAbendW' };

/** Keys that are their own indicator. `%{key}` reaches every other. */
export const KEY_INDICATORS =
  'te prm wkp ev env si soa sea etm fd pr ex jd wth tho jdf abr rjs rje rec rei eu jty cty qu qm req eun'.split(
    ' ',
  );

// prettier-ignore
export const NAMED_INDICATORS: Readonly<Record<string, Indicator>> = {
  JN: { title: { en: 'Full name', ja: '完全名' }, text: ({ path }) => path },
  jn: { title: { en: 'Name', ja: 'ユニット名' }, text: ({ path }) => leafName(path) || ROOT_PATH },
  TY: { title: { en: 'Type', ja: '種別' }, text: ({ type }) => unitType(type)?.word ?? type },
  cm: ofKey('cm', { en: 'Comment', ja: 'コメント' }),
  ow: { title: { en: 'Owner', ja: '所有者' }, text: ({ owner }) => owner },
  gr: { title: { en: 'Resource group', ja: 'JP1資源グループ' }, text: ({ resourceGroup }) => resourceGroup },
  ud: {
    title: { en: 'Last update', ja: '最終更新日時' },
    text: ({ updatedAt }) => updatedAt?.slice(0, 19).replaceAll('-', '/').replace('T', ' ') ?? '',
  },
  ha: { title: { en: 'Hold', ja: '保留' }, key: 'ha', text: ({ values }) => HOLDS[values.ha?.[0] ?? ''] ?? '' },
  sc: ofKey('sc', { en: 'Script', ja: 'スクリプトファイル名' }),
  pm: ofKey('prm', { en: 'Parameters', ja: 'パラメーター' }),
  wk: ofKey('wkp', { en: 'Working path', ja: '作業用パス' }),
  so: ofKey('so', { en: 'Standard output', ja: '標準出力ファイル名' }),
  se: ofKey('se', { en: 'Standard error', ja: '標準エラー出力ファイル名' }),
  rh: ofKey('ex', { en: 'Execution host', ja: '実行ホスト' }),
  un: ofKey('un', { en: 'Execution user', ja: '実行ユーザー名' }),
  En: ofKey('env', { en: 'Environment', ja: '環境変数' }),
  ar: {
    title: { en: 'Relations', ja: '関連' },
    text: ({ relations }) => relations.map(({ from, to, kind }) => `${from},${to},${kind === 'conditional' ? 'con' : 'seq'}`).join(','),
  },
};

const MEANINGS = new Map<string, string | Indicator>([
  ...Object.entries(NAMED_INDICATORS),
  ...KEY_INDICATORS.map((key) => [key, ofKey(key)] as const),
  ...Object.entries({ n: '\n', t: '\t', '%': '%' }),
]);

// Indicators are written without separators, so the longest that fits is meant.
const LONGEST_FIRST = [...MEANINGS.keys()].sort((a, b) => b.length - a.length);
const PARTS = new RegExp(`%(?:\\{(\\w+)\\}|(${LONGEST_FIRST.join('|')})|.{0,2})|[^%]+`, 'gs');

export function parseFormat(format: string): PrintFormat {
  return [...format.matchAll(PARTS)].map(([part, key, name]) => {
    const meaning = key ? ofKey(key) : part.startsWith('%') ? MEANINGS.get(name ?? '') : part;
    if (meaning !== undefined) return meaning;
    throw new YakanError('bad-argument', {
      en: `${part} is not a format indicator of ajsprint.`,
      ja: `${part} は ajsprint のフォーマット指示子ではありません。`,
    });
  });
}

export function keysOf(format: PrintFormat): string[] {
  return format.flatMap((part) => (typeof part === 'string' ? [] : (part.key ?? [])));
}

export function formatUnit(format: PrintFormat, unit: Described): string {
  return format.map((part) => (typeof part === 'string' ? part : part.text(unit))).join('');
}

export function formatTitle(format: PrintFormat): string {
  return format.map((part) => (typeof part === 'string' ? part : say(part.title))).join('');
}
