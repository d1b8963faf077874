import type { Language } from '@yakan/core-model';
import { wordList } from './sheet.ts';
import { narrowed, slashedDate, weekdayCode } from './typed-value.ts';

/** By the way `sd` writes each. */
const TYPES = {
  en: ['Registered day', '登録日'],
  '': ['Absolute day', '絶対日'],
  '+': ['Relative day', '相対日'],
  '*': ['Open day', '運用日'],
  '@': ['Closed day', '休業日'],
} as const;
const typeNamed = wordList(TYPES);
const LAST = { en: 'Last', ja: '最終' } as const;

/** An `sd` value as its type, its year and month, and its day. */
export function splitStartDate(value: string, language: Language): string[] {
  const word = (type: keyof typeof TYPES): string => TYPES[type][language === 'en' ? 0 : 1];
  if (value === 'en') return [word('en'), '', ''];
  const slash = value.lastIndexOf('/');
  const day = value.slice(slash + 1).trim();
  const sign = (['+', '*', '@'] as const).find((each) => day.startsWith(each)) ?? '';
  const month = value.slice(0, Math.max(slash, 0));
  return [word(sign), month, day.slice(sign.length).replace(/\bb\b/, LAST[language])];
}

/** Nothing, when the three do not belong together. */
export function joinStartDate([type = '', month = '', day = '']: readonly string[]): string | undefined {
  const sign = type.trim() === '' ? '' : typeNamed(type);
  if (sign === 'en') return (month + day).trim() === '' ? 'en' : undefined;
  if (sign === undefined || day.trim() === '') return undefined;
  // A spreadsheet makes the first of the month out of 2027/5.
  const inMonth = slashedDate(narrowed(month)).replace(/^(\d{4}\/\d\d?)\/0?1$/, '$1');
  const ofMonth = weekdayCode(slashedDate(narrowed(day)).toLowerCase()).replace(/last|最終日?|月末/, 'b');
  const parts = [...(inMonth === '' ? [] : [inMonth]), ...ofMonth.split('/')];
  return [...parts.slice(0, -1), sign + (parts.at(-1) ?? '')].join('/');
}
