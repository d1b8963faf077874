import {
  addDays,
  type BaseDay,
  type Day,
  daysOfMonth,
  monthOf,
  parseClockMinutes,
  parseDay,
  parseWeekday,
  type Weekday,
  weekdayOf,
} from '@yakan/core-model';
import type { ValueType } from '../../../arguments/declaration.ts';
import { DATE, integer } from '../../../arguments/values.ts';

/** What one `DAY` stands for. */
export interface CalendarDays {
  readonly days: readonly (Weekday | Day)[];
  /** Every such weekday of a month, which an entry for a single date may make an exception to. */
  readonly sweeping: boolean;
}

export const FULL_DATE: ValueType<Day> = {
  ...DATE,
  name: 'year/month/day',
  parse: (text) => (parseDay(text) === undefined ? undefined : DATE.parse(text.replaceAll('-', '/'))),
};

export const CALENDAR_DAYS: ValueType<CalendarDays> = {
  name: 'day',
  expected: {
    en: `a weekday (su or sun), year/month/day (${DATE.expected.en}), or year/month/weekday[:n] for an n-th weekday that the month has`,
    ja: `曜日（su または sun）、年/月/日（${DATE.expected.ja}）、または 年/月/曜日[:n]（その月にある第 n 曜日）`,
  },
  parse(text) {
    const single = parseWeekday(text.toLowerCase()) ?? FULL_DATE.parse(text);
    if (single !== undefined) return { days: [single], sweeping: false };

    const [, year = '', month = '', name = '', nth] =
      /^(\d{4})\/(\d\d?)\/([a-z]+)(?::([1-5]))?$/i.exec(text) ?? [];
    const weekday = parseWeekday(name.toLowerCase());
    if (!weekday || FULL_DATE.parse(`${year}/${month}/1`) === undefined) return undefined;
    const { first, last } = daysOfMonth(monthOf(+year, +month));
    const days = Array.from({ length: last - first + 1 }, (_, offset) => addDays(first, offset))
      .filter((day) => weekdayOf(day) === weekday)
      .filter((_, index) => nth === undefined || index + 1 === +nth);
    return days.length > 0 ? { days, sweeping: nth === undefined } : undefined;
  },
};

export const BASE_TIME: ValueType<string> = {
  name: 'hh:mm',
  expected: { en: 'a time from 0:00 to 23:59', ja: '0:00〜23:59 の時刻' },
  parse: (text) => ((parseClockMinutes(text) ?? Infinity) < 24 * 60 ? text : undefined),
};

export const BASE_DAY: ValueType<BaseDay> = {
  name: '{day|weekday:n}',
  expected: { en: 'a day from 1 to 31, a weekday with n from 1 to 5', ja: '1〜31 の日、曜日:n（n は 1〜5）' },
  parse(text) {
    const day = integer('day', 1, 31).parse(text);
    if (day !== undefined) return { kind: 'day', day };
    const [, name = '', nth] = /^([a-z]+):([1-5])$/.exec(text) ?? [];
    const weekday = parseWeekday(name);
    return weekday && { kind: 'weekday', weekday, nth: Number(nth) };
  },
};
