import japan from '@holiday-jp/holiday_jp';
import { dateParts, type Language, parseDay, YakanError } from '@yakan/core-model';
import type { HolidayList } from './holiday.ts';

/** The national holidays of these years, with substitute holidays and the days between two holidays. */
export function japanHolidays(from: number, to: number, language: Language): HolidayList {
  const all = Object.values(japan.holidays).flatMap(({ date, name, name_en: english }) => {
    const day = parseDay(date);
    return day === undefined
      ? []
      : { day, year: dateParts(day).year, name: language === 'ja' ? name : english };
  });
  const lastYear = Math.max(...all.map(({ year }) => year));
  if (to > lastYear) {
    throw new YakanError('bad-argument', {
      en: `The list of Japan's holidays reaches only to ${lastYear}, not to ${to}.`,
      ja: `日本の祝日の一覧は ${lastYear} 年までです。${to} 年は指定できません。`,
    });
  }
  const reach = {
    en: `The list reaches to ${lastYear}. Years after the next are forecasts: the equinoxes are announced each February, and laws change.`,
    ja: `祝日の一覧は ${lastYear} 年まであります。再来年以降は予測です（春分・秋分の日は前年 2 月に決まり、法改正もありえます）。`,
  };
  return { holidays: all.filter(({ year }) => year >= from && year <= to), notes: [reach] };
}
