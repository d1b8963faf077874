import { dateParts, type DayCounting, dayOf, type StartDate } from '@yakan/core-model';
import { A_LEAP_YEAR, isScheduleYear, WEEKDAY } from './time-values.ts';
import { matchValue, type KeySyntax, within } from './value-syntax.ts';

const COUNTINGS: Readonly<Record<string, DayCounting>> = { '+': 'relative', '*': 'open', '@': 'closed' };
const LONGEST_BUSINESS_MONTH = 35;

type Month = Readonly<{ year?: number; month?: number }>;

/** `sd`, after its rule number. */
export const START_DATE: KeySyntax<StartDate | 'undefined'> = {
  expected: {
    en: '[[yyyy/]mm/] then [+*@]dd, [+*@]b[-dd] or [+]weekday[:n|:b], on a date that exists; en; or 0,ud',
    ja: '[[yyyy/]mm/] に続けて [+*@]dd、[+*@]b[-dd]、[+]曜日[:n|:b] (実在する日付)、en、または 0,ud',
  },
  example: '2027/05/*1',
  code: 'bad-date',
  parse: (value) => {
    if (value === 'en') return { kind: 'registration-day' };
    if (value === 'ud' || value === 'undefine') return 'undefined';
    const [year, month, sign = '', day = ''] =
      matchValue(/^(?:(?:(\d{4})\/)?(\d\d?)\/)?([+*@]?)([\w:-]+)$/, value) ?? [];
    if (year !== undefined && !isScheduleYear(+year)) return undefined;
    if (month !== undefined && !within(+month, 1, 12)) return undefined;
    const inMonth = { ...(year && { year: +year }), ...(month && { month: +month }) };
    return readDay(day, COUNTINGS[sign] ?? 'absolute', inMonth);
  },
};

function readDay(text: string, counting: DayCounting, inMonth: Month): StartDate | undefined {
  const days = counting === 'absolute' ? daysIn(inMonth) : LONGEST_BUSINESS_MONTH;
  if (/^\d\d?$/.test(text)) {
    return within(+text, 1, days) ? { kind: 'day', ...inMonth, counting, day: +text } : undefined;
  }
  const monthEnd = /^b(?:-(\d\d?))?$/.exec(text);
  if (monthEnd) {
    const daysBefore = Number(monthEnd[1] ?? 0);
    return daysBefore < days ? { kind: 'month-end', ...inMonth, counting, daysBefore } : undefined;
  }
  const [, name = '', nth] = /^([a-z]+)(?::0?([1-5b]))?$/.exec(text) ?? [];
  const weekday = WEEKDAY.parse(name);
  if (!weekday || counting === 'open' || counting === 'closed') return undefined;
  return { kind: 'weekday', ...inMonth, counting, weekday, ...(nth && { nth: nth === 'b' ? 'last' : +nth }) };
}

function daysIn({ year = A_LEAP_YEAR, month = 1 }: Month): number {
  return dateParts(dayOf(year, month + 1, 0)).day;
}
