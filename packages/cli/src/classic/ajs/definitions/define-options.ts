import type { OptionDeclarations } from '../../../arguments/declaration.ts';
import { ABOUT_ENCODING, ENCODING } from '../../../arguments/encoding.ts';
import { nonEmpty } from '../../../arguments/values.ts';

/** Options that several of the definition commands share. */
export const DEFINE_OPTIONS = {
  S: {
    about: {
      en: 'Allow units and relations to be changed inside a suspended root jobnet',
      ja: 'サスペンド中のルートジョブネット配下のユニットや関連線の変更を許可します',
    },
  },
  i: {
    about: {
      en: 'If the unit exists, ask on standard input, and replace it on y',
      ja: '同名のユニットがある場合は標準入力で確認し、y なら上書きします',
    },
  },
  e: {
    about: {
      en: 'If the unit exists, fail and change nothing (the default)',
      ja: '同名のユニットがある場合はエラーとし、何も変更しません（デフォルト）',
    },
  },
  f: { about: { en: 'If the unit exists, replace it', ja: '同名のユニットがある場合は上書きします' } },
  d: {
    value: nonEmpty('destination'),
    about: {
      en: 'The unit to define under (default: AJSPATH, else /)',
      ja: '定義先のユニット（省略時は AJSPATH、なければ /）',
    },
  },
  encoding: { long: true, value: ENCODING, about: ABOUT_ENCODING },
} as const satisfies OptionDeclarations;

export type OnExisting = 'ask' | 'fail' | 'replace';

export function onExistingOf({ i, f }: { readonly i: boolean; readonly f: boolean }): OnExisting {
  return i ? 'ask' : f ? 'replace' : 'fail';
}
