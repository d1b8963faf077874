import { WEEKDAYS } from '@yakan/core-model';
import type { Key } from '@yakan/definition-parser';
import { wordList } from './sheet.ts';

const YES_OR_NO = wordList({ y: ['Yes', 'はい', 'する'], n: ['No', 'いいえ', 'しない'] });
const CYCLE_UNITS: Readonly<Record<string, string>> = { 日: 'd', 週: 'w', 月: 'm', 年: 'y' };

/** Full-width digits and signs in their ASCII form, without outer blanks. */
export function narrowed(text: string): string {
  return text.normalize('NFKC').replaceAll('−', '-').trim();
}

/** `9:00:00` and `9:00 PM`, as a spreadsheet writes times into a CSV file. */
function clockTime(text: string): string {
  const [, sign, hour = '', minute, half] = /^(\+?)(\d\d?):(\d\d)(?::00)? ?([ap]m)?$/i.exec(text) ?? [];
  if (minute === undefined || (half && +hour > 12)) return text;
  return `${sign}${half ? (+hour % 12) + (/p/i.test(half) ? 12 : 0) : hour}:${minute}`;
}

/** Dates that begin with their year. Any other order could be read in two ways. */
export function slashedDate(text: string): string {
  return text
    .replace(/[ T]0?0:00(?::00)?$/, '')
    .replace(/^(\d{4})[-.年](\d\d?)[-.月](\d\d?)日?$/, '$1/$2/$3')
    .replace(/^(\d{4})[-年](\d\d?)月?$/, '$1/$2')
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1/$2/$3');
}

/** `月`, `月曜` and `月曜日` as `mo`. */
export function weekdayCode(text: string): string {
  return text.replace(
    /^([日月火水木金土])(?:曜日?)?(?=:|$)/,
    (_, day: string) => WEEKDAYS['日月火水木金土'.indexOf(day)] ?? day,
  );
}

function cycle(text: string): string {
  const [, every, unit = ''] = /^(\d+) ?,? ?[かヶ]?([dwmy日週月年])間?(?:毎|ごと)?$/.exec(text) ?? [];
  return every === undefined ? text : `(${every},${CYCLE_UNITS[unit] ?? unit})`;
}

/** The value in the key's own syntax, if it was typed in another form that can mean nothing else. */
export function typedValue({ syntax }: Key, typed: string): string {
  // The parser takes 2027-05-03 as well, but JP1 writes slashes.
  const text = syntax.code === 'bad-date' ? slashedDate(typed.trim()) : typed.trim();
  // In a name or between quotes, a full-width character is meant.
  if (syntax.parse(text) !== undefined || syntax.maxBytes !== undefined || text.includes('"')) return text;
  const narrow = narrowed(text);
  const forms = [
    ...[narrow, narrow.toLowerCase(), narrow.toUpperCase(), YES_OR_NO(narrow) ?? narrow],
    ...[clockTime, slashedDate, weekdayCode, cycle].map((rewrite) => rewrite(narrow)),
  ];
  return forms.find((form) => syntax.parse(form) !== undefined) ?? text;
}
