import { type Day, existingDay } from '@yakan/core-model';
import { DateTime } from 'luxon';

export type DateOrder = 'mdy' | 'dmy';

/** What a cell may mean under each order of day and month. Most forms mean the same under both. */
export type Readings = Readonly<Record<DateOrder, Day | undefined>>;

/** The year before each era's first. */
const ERAS: Readonly<Record<string, number>> = {
  令和: 2018,
  r: 2018,
  平成: 1988,
  h: 1988,
  昭和: 1925,
  s: 1925,
};

const WEEKDAY =
  /\s*\((?:[日月火水木金土](?:曜日?)?|[a-z]{3})\)$|\s*[日月火水木金土]曜日$|^(?:sun|mon|tue|wed|thu|fri|sat)[a-z]*,? /;
const MIDNIGHT = /[ t](?:0?0:00(?::00(?:\.0+)?)?|12:00(?::00)? am)$/;

/** Reads a date as people and spreadsheets write it. A year of two digits, or a serial number, could be several dates and is none. */
export function readingsOf(cell: string): Readings | undefined {
  const spaced = cell.normalize('NFKC').trim().replace(/\s+/g, ' ');
  const text = spaced.toLowerCase().replace(MIDNIGHT, '').replace(WEEKDAY, '');
  const [, first = 0, , second = 0, year] = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/.exec(text) ?? [];
  const plain = year === undefined ? plainDate(text) : undefined;
  const readings =
    year === undefined
      ? { mdy: plain, dmy: plain }
      : { mdy: existingDay(+year, +first, +second), dmy: existingDay(+year, +second, +first) };
  return (readings.mdy ?? readings.dmy) === undefined ? undefined : readings;
}

/** Whether a cell that is no date was probably meant as one, and so must not pass for a heading. */
export function looksLikeDate(cell: string): boolean {
  const text = cell.normalize('NFKC');
  const words = text.match(/[^\P{L}年月日]/gu) ?? [];
  return words.length <= 3 && /\d\D{1,5}\d|\d{5}/.test(text);
}

function plainDate(text: string): Day | undefined {
  const [, year, month = 0, day = 0] =
    /^(\d{4})\s*[-/.年]\s*(\d\d?)\s*[-/.月]\s*(\d\d?)\s*日?$/.exec(text) ??
    /^(\d{4})(\d\d)(\d\d)$/.exec(text) ??
    [];
  return year === undefined ? (eraDate(text) ?? wordedDate(text)) : existingDay(+year, +month, +day);
}

/** `令和9年5月3日` or `R9.5.3` */
function eraDate(text: string): Day | undefined {
  const [, era = '', year = '', month = 0, day = 0] =
    /^(令和|平成|昭和|[rhs])(\d\d?|元)[./年](\d\d?)[./月](\d\d?)日?$/.exec(text) ?? [];
  const before = ERAS[era];
  return before === undefined ? undefined : existingDay(before + (year === '元' ? 1 : +year), +month, +day);
}

/** `3 May 2027`, `03-May-2027` or `Sept. 3, 2027` */
function wordedDate(text: string): Day | undefined {
  if (!/^[a-z\d., -]{6,20}\d{4}$/.test(text)) return undefined;
  const words = text.replace(/[-., ]+/g, ' ').replace(/\bsept\b/, 'sep');
  const date = ['d MMM yyyy', 'd MMMM yyyy', 'MMM d yyyy', 'MMMM d yyyy']
    .map((format) => DateTime.fromFormat(words, format, { locale: 'en-US', zone: 'utc' }))
    .find(({ isValid }) => isValid);
  return date && existingDay(date.year, date.month, date.day);
}
