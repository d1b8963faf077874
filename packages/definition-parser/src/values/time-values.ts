import {
  type BaseDay,
  type ClockMinutes,
  type Day,
  dateParts,
  parseDay,
  parseWeekday,
  type Weekday,
  WEEKDAYS,
} from '@yakan/core-model';
import { DEFINITION_LIMITS } from '../limits.ts';
import { integer, matchValue, type KeySyntax, within } from './value-syntax.ts';

const { firstYear, lastYear } = DEFINITION_LIMITS;

/** For judging a month and day that come without a year. */
export const A_LEAP_YEAR = 2000;

export function isScheduleYear(year: number): boolean {
  return within(year, firstYear, lastYear);
}

export function clockTime(lastHour: number): KeySyntax<ClockMinutes> {
  return {
    expected: { en: `hh:mm, to ${lastHour}:59`, ja: `hh:mm (${lastHour}:59 まで)` },
    example: '08:30',
    code: 'bad-time',
    parse: (value) => {
      const [hour = NaN, minute = NaN] = matchValue(/^(\d\d?):(\d\d?)$/, value)?.map(Number) ?? [];
      return hour <= lastHour && minute <= 59 ? hour * 60 + minute : undefined;
    },
  };
}

export const DATE: KeySyntax<Day> = {
  expected: {
    en: `yyyy/mm/dd, ${firstYear} to ${lastYear}`,
    ja: `yyyy/mm/dd (${firstYear}～${lastYear} 年)`,
  },
  example: '2027/05/01',
  code: 'bad-date',
  parse: (value) => {
    const day = parseDay(matchValue(/^(.*)$/, value)?.[0] ?? '');
    return day !== undefined && isScheduleYear(dateParts(day).year) ? day : undefined;
  },
};

/** In two letters, or in the three that commands also take. */
export const WEEKDAY: KeySyntax<Weekday> = {
  expected: { en: WEEKDAYS.join(' | '), ja: WEEKDAYS.join(' | ') },
  example: 'su',
  parse: parseWeekday,
};

const DAY_OF_MONTH = integer(1, 31);

export const BASE_DAY: KeySyntax<BaseDay> = {
  expected: { en: '1 to 31, or weekday:n with n 1 to 5', ja: '1～31、または 曜日:n (n は 1～5)' },
  example: '21',
  code: 'bad-date',
  parse: (value) => {
    const day = DAY_OF_MONTH.parse(value);
    if (day !== undefined) return { kind: 'day', day };
    const [name = '', nth] = matchValue(/^([a-z]+):0?([1-5])$/, value) ?? [];
    const weekday = WEEKDAY.parse(name);
    return weekday && { kind: 'weekday', weekday, nth: Number(nth) };
  },
};
