import type { Language, Message } from '@yakan/core-model';
import { useStoredValue } from '../api/stored-value.ts';
import { languageChoice, languageFrom } from './preferences.ts';

export type Say = (message: Message) => string;

const SAY: Record<Language, Say> = { en: ({ en }) => en, ja: ({ ja }) => ja };

export function useLanguage(): Language {
  return languageFrom(useStoredValue(languageChoice));
}

/** Words stand where they are used, as `say({ en: 'Jobs', ja: 'ジョブ' })`. */
export function useSay(): Say {
  return SAY[useLanguage()];
}

/** `1 job`, `2 jobs`, and `2 件`. */
export function counted(count: number, noun: string): Message {
  const digits = count.toLocaleString('en');
  return { en: `${digits} ${noun}${count === 1 ? '' : 's'}`, ja: `${digits} 件` };
}
