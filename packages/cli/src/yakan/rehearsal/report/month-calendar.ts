import {
  addDays,
  addMonths,
  type Day,
  dateParts,
  daysOfMonth,
  formatMonth,
  type Month,
  monthHolding,
  ROOT_PATH,
  rootJobnetPaths,
  type UnitPath,
  weekdayOf,
  WEEKDAYS,
} from '@yakan/core-model';
import { type BusinessCalendar, type Rehearsal, type RehearsedRun, usableCalendar } from '@yakan/scheduler';
import type { Colours } from '../../../terminal/colours.ts';
import { say } from '../../../terminal/language.ts';
import { padToWidth } from '../../../terminal/table.ts';
import { TROUBLES } from './trouble.ts';

const CELL = 11;
const HEADINGS = { en: 'Sun Mon Tue Wed Thu Fri Sat', ja: '日 月 火 水 木 金 土' };

export type RunsByDay = ReadonlyMap<Day, readonly RehearsedRun[]>;

/** Each month of the period, with a line of dates and a line of runs to a week. */
export function monthCalendars(rehearsal: Rehearsal, byDay: RunsByDay, colours: Colours): string[] {
  const { first, last } = rehearsal.period;
  const [main, another] = calendarsByUse(rehearsal);
  const dateCell = (day: Day): string => {
    const date = dateParts(day).day;
    return main?.calendar.isOpen(day) === false ? colours.dim(`(${date})`) : String(date);
  };
  const monthLines = (month: Month): string[] => {
    const days = daysOfMonth(month);
    const [from, to] = [Math.max(first, days.first) as Day, Math.min(last, days.last)];
    const lines = [colours.bold(formatMonth(month)), row(say(HEADINGS).split(' '))];
    for (
      let sunday = addDays(from, -WEEKDAYS.indexOf(weekdayOf(from)));
      sunday <= to;
      sunday = addDays(sunday, 7)
    ) {
      const week = WEEKDAYS.map((_, index) => addDays(sunday, index));
      const cells = (cell: (day: Day) => string): string =>
        row(week.map((day) => (day >= from && day <= to ? cell(day) : '')));
      lines.push(
        cells(dateCell),
        cells((day) => runsCell(byDay.get(day) ?? [], colours)),
      );
    }
    return [...lines, ''];
  };

  const lines: string[] = [];
  for (let month = monthHolding(first); month <= monthHolding(last); month = addMonths(month, 1))
    lines.push(...monthLines(month));
  const closed =
    main && another
      ? { en: `closed day in the calendar of ${main.path}`, ja: `${main.path} のカレンダーの休業日` }
      : { en: 'closed day', ja: '休業日' };
  const legend = [`( ) ${say(closed)}`, ...TROUBLES.map(({ mark, name }) => `${mark} ${say(name)}`)];
  return [...lines, colours.dim(legend.join('  '))];
}

function runsCell(runs: readonly RehearsedRun[], colours: Colours): string {
  if (runs.length === 0) return colours.dim('.');
  const troubles = TROUBLES.filter(({ holds }) => runs.some(holds));
  const count = say({ en: `${runs.length} run${runs.length === 1 ? '' : 's'}`, ja: `${runs.length} 件` });
  return colours[troubles[0]?.colour ?? 'green'](count + troubles.map(({ mark }) => mark).join(''));
}

function row(cells: readonly string[]): string {
  return cells
    .map((cell) => padToWidth(cell, CELL - 1))
    .join(' ')
    .trimEnd();
}

/** The root jobnets' calendars, each with one jobnet that has it. The one that most of them have comes first. */
function calendarsByUse({ definitions }: Rehearsal): { calendar: BusinessCalendar; path: UnitPath }[] {
  const uses = new Map<BusinessCalendar, { calendar: BusinessCalendar; path: UnitPath; count: number }>();
  for (const path of rootJobnetPaths(definitions, ROOT_PATH)) {
    const calendar = usableCalendar({ definitions }, path);
    if (!calendar) continue;
    const use = uses.get(calendar) ?? { calendar, path, count: 0 };
    uses.set(calendar, { ...use, count: use.count + 1 });
  }
  return [...uses.values()].sort((a, b) => b.count - a.count);
}
