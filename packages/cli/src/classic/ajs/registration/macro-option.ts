import { type Macros, YakanError } from '@yakan/core-model';
import type { ValueType } from '../../../arguments/declaration.ts';

type Macro = readonly [name: string, value: string];

/** The value is all that follows the first colon. The manager checks the name and the limits. */
export const MACRO: ValueType<Macro> = {
  name: 'AJS2NAME:value',
  expected: { en: 'a name, a colon and a value', ja: 'マクロ変数名と値をコロンで区切ったもの' },
  parse(text) {
    const colon = text.indexOf(':');
    return colon > 0 ? [text.slice(0, colon), text.slice(colon + 1)] : undefined;
  },
};

export function macrosFrom(given: readonly Macro[]): Macros {
  const macros = new Map<string, string>();
  for (const [name, value] of given) {
    if ((macros.get(name) ?? value) !== value) {
      throw new YakanError('bad-argument', {
        en: `The macro variable ${name} is given two different values.`,
        ja: `マクロ変数 ${name} に異なる値が重複して指定されています。`,
      });
    }
    macros.set(name, value);
  }
  return Object.fromEntries(macros);
}
