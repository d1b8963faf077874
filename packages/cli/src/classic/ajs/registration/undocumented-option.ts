import type { Message } from '@yakan/core-model';
import type { OptionDeclaration } from '../../../arguments/declaration.ts';

/** An option that JP1's synopsis has, but whose meaning is not known. Scripts that pass it still work. */
export const UNDOCUMENTED: OptionDeclaration & { readonly value?: undefined } = {
  about: {
    en: 'Accepted with a warning; it has no effect',
    ja: '警告を出して受け付けます。効果はありません',
  },
};

export function noEffect(option: string): Message {
  return {
    en: `The option ${option} has no effect in Yakan.`,
    ja: `Yakan ではオプション ${option} に効果はありません。`,
  };
}
