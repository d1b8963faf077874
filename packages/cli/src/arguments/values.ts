import {
  type DateParts,
  type Day,
  existingDay,
  integer as anyInteger,
  type Message,
  oneOf,
  parseClockMinutes,
} from '@yakan/core-model';
import type { ValueType } from './declaration.ts';

/** Any text, the empty one included: that is how the change commands clear a setting. */
export function text(name: string): ValueType<string> {
  return { name, expected: { en: 'text', ja: '文字列' }, parse: (value) => value };
}

export function matching(name: string, pattern: RegExp, expected: Message): ValueType<string> {
  return { name, expected, parse: (value) => (pattern.test(value) ? value : undefined) };
}

/** A name or a path. An empty one is most often a script's unset variable, and must not mean the default. */
export function nonEmpty(name: string): ValueType<string> {
  return matching(name, /./s, { en: 'text that is not empty', ja: '空でない文字列' });
}

/** Items joined by commas, given back without the blanks around them: `1, w` is `1,w`. */
export function commaList(name: string): ValueType<string> {
  const parse = (value: string): string =>
    value
      .split(',')
      .map((item) => item.trim())
      .join(',');
  return { ...text(name), commaSeparated: true, parse };
}

export function integer(name: string, min: number, max: number): ValueType<number> {
  return { name, ...anyInteger(min, max) };
}

export function choice<const Word extends string>(...words: Word[]): ValueType<Word> {
  return {
    name: words.length === 1 ? words.join('') : `{${words.join('|')}}`,
    expected: { en: words.join(', '), ja: words.join('、') },
    parse: oneOf(...words).parse,
  };
}

/** `either(integer('count', 0, 999), choice('a'))` */
export function either<First, Second>(
  first: ValueType<First>,
  second: ValueType<Second>,
): ValueType<First | Second> {
  const bare = ({ name }: ValueType<unknown>): string => name.replace(/^\{(.*)\}$/, '$1');
  return {
    name: `{${bare(first)}|${bare(second)}}`,
    expected: {
      en: `${first.expected.en}, or ${second.expected.en}`,
      ja: `${first.expected.ja}、または ${second.expected.ja}`,
    },
    parse: (value) => first.parse(value) ?? second.parse(value),
  };
}

export const FIRST_YEAR = 1994;
/** JP1 stops at 2036 in most options and at 2099 in a few. Yakan takes the later one everywhere. */
export const LAST_YEAR = 2099;

const A_DATE: Message = {
  en: `a date that exists, in the years ${FIRST_YEAR} to ${LAST_YEAR}`,
  ja: `${FIRST_YEAR}〜${LAST_YEAR} 年の実在する日付`,
};

function dayInRange(year: number, month: number, day: number): Day | undefined {
  return year >= FIRST_YEAR && year <= LAST_YEAR ? existingDay(year, month, day) : undefined;
}

/** A year or month that is left out is the current one, in the time zone of the command. */
export const DATE: ValueType<Day> = {
  name: '[[year/]month/]day',
  expected: A_DATE,
  parse(value) {
    const now = new Date();
    const [, year = now.getFullYear(), month = now.getMonth() + 1, day] =
      /^(?:(?:(\d{4})\/)?(\d\d?)\/)?(\d\d?)$/.exec(value) ?? [];
    return day === undefined ? undefined : dayInRange(+year, +month, +day);
  },
};

/** An end of a period. What a missing day means depends on the base day, which only the manager knows. */
export const MONTH_OR_DATE: ValueType<Omit<DateParts, 'day'> & { readonly day?: number }> = {
  name: 'year/month[/day]',
  expected: A_DATE,
  parse(value) {
    const [, year = 0, month = 0, day] = /^(\d{4})\/(\d\d?)(?:\/(\d\d?))?$/.exec(value) ?? [];
    if (dayInRange(+year, +month, Number(day ?? 1)) === undefined) return undefined;
    return { year: +year, month: +month, ...(day !== undefined && { day: +day }) };
  },
};

/** Minutes after midnight, on JP1's 48-hour clock. */
export const TIME: ValueType<number> = {
  name: 'hour[:minute]',
  expected: { en: 'a time from 0:00 to 47:59', ja: '0:00〜47:59 の時刻' },
  parse: parseClockMinutes,
};
