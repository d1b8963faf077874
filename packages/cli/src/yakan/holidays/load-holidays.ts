import {
  dateParts,
  formatDay,
  type Message,
  type TextEncoding,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { csvHolidays } from '@yakan/definition-tools/holidays/csv-holidays.ts';
import type { HolidayList } from '@yakan/definition-tools/holidays/holiday.ts';
import { icalHolidays, isICalendar } from '@yakan/definition-tools/holidays/ical-holidays.ts';
import { japanHolidays } from '@yakan/definition-tools/holidays/japan-holidays.ts';
import type { DateOrder } from '@yakan/definition-tools/holidays/written-date.ts';
import { createClient } from '@yakan/service/client/client.ts';
import { readUnitOperand } from '../../arguments/unit-operand.ts';
import { FIRST_YEAR, LAST_YEAR } from '../../arguments/values.ts';
import { readTextFile } from '../../files/text-file.ts';
import { currentLanguage, say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';
import { loadedLines, loadWarnings } from './print-loaded.ts';

export interface LoadOptions {
  readonly from?: number;
  readonly to?: number;
  readonly overwrite?: true;
  readonly dryRun?: true;
  readonly dates?: UnitPath;
  readonly json?: true;
}

export interface ImportOptions extends LoadOptions {
  readonly encoding?: TextEncoding;
  readonly column?: number;
  readonly dateOrder?: DateOrder;
}

export async function loadJapan(group: string, options: LoadOptions): Promise<void> {
  const thisYear = new Date().getFullYear();
  const from = options.from ?? Math.min(thisYear, options.to ?? thisYear);
  const to = options.to ?? Math.max(thisYear + 1, from);
  await load(group, japanHolidays(from, to, currentLanguage()), { ...options, from, to });
}

export async function loadFile(group: string, path: string, options: ImportOptions): Promise<void> {
  const file = await readTextFile(path, options.encoding);
  const endlessUntil = options.to ?? Math.max(new Date().getFullYear() + 1, options.from ?? 0);
  await load(
    group,
    isICalendar(file) ? icalHolidays(file, endlessUntil) : csvHolidays(file, options),
    options,
  );
}

async function load(group: string, { holidays, notes }: HolidayList, options: LoadOptions): Promise<void> {
  const { from = FIRST_YEAR, to = LAST_YEAR, overwrite, dryRun = false, json } = options;
  const { service, unit } = readUnitOperand(group, false, {}, process.env);
  const wanted = holidays.filter(({ day }) => dateParts(day).year >= from && dateParts(day).year <= to);
  const note = (message: Message): void => printNote(say(message));
  notes.forEach(note);
  if (wanted.length === 0) {
    throw new YakanError('bad-argument', {
      en: `There is no holiday in the years from ${from} to ${to}, so nothing was changed.`,
      ja: `${from}〜${to} 年の休業日がないため、何も変更しませんでした。`,
    });
  }
  const outside = holidays.length - wanted.length;
  if (outside > 0) {
    note({
      en: `Days outside the years ${from} to ${to} were left out: ${outside}.`,
      ja: `${from}〜${to} 年の範囲外の ${outside} 日は取り込みません。`,
    });
  }

  // Of two names for one day, the first stands.
  const names = new Map(
    wanted.toReversed().map(({ day, name }) => [formatDay(day), name.replace(/\p{Cc}+/gu, ' ')]),
  );
  const answer = await createClient().call('calendars/close-holidays', {
    service,
    unit,
    dates: [...names.keys()],
    overwrite,
    dryRun,
    datesOf: options.dates,
  });
  const days = answer.days.map((day) => ({ ...day, name: names.get(day.date) ?? '' }));
  const loaded = { group: unit, dryRun, days, reopenedBy: answer.reopenedBy, effects: answer.effects };
  if (json) printJson(loaded);
  else printLines(loadedLines(loaded, options.dates !== undefined));
  loadWarnings(loaded).forEach(note);
}
