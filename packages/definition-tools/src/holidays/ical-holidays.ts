import { runInNewContext } from 'node:vm';
import {
  addDays,
  type Day,
  dayOf,
  errorText,
  existingDay,
  type Message,
  SECOND_MS,
  splitLines,
  systemErrorCode,
  type TextFile,
  verbatim,
  YakanError,
} from '@yakan/core-model';
import ICAL from 'ical.js';
import { quoted } from '../csv/file-lines.ts';
import type { Holiday, HolidayList } from './holiday.ts';

/** Far above any list of holidays. It bounds a rule that repeats every second, or an event without end. */
const MOST_DAYS = 100_000;
/** The library searches for ever for the next date of a rule that has none, such as every 30 February. */
const TIME_LIMIT_MS = 10 * SECOND_MS;

export function isICalendar({ text }: TextFile): boolean {
  return /^\s*BEGIN:VCALENDAR/i.test(text);
}

/**
 * The days of the whole-day events. An event that recurs without end is followed through `endlessUntil`.
 * Dates are taken as they are written: a holiday has no time zone.
 */
export function icalHolidays(
  { file, text }: TextFile,
  endlessUntil: number,
  timeLimitMs = TIME_LIMIT_MS,
): HolidayList {
  const holidays: Holiday[] = [];
  const timed = new Set<string>();
  const endless = new Set<string>();
  let name = '';
  const read = (): void => {
    let steps = 0;
    for (const event of eventsOf(text)) {
      name = event.summary || '';
      checkDates(event.component);
      const isEndless = rulesOf(event).some((rule) => !rule.isFinite());
      if (isEndless) endless.add(name);
      for (const { item, startDate, endDate } of instancesOf(event, isEndless ? endlessUntil : Infinity)) {
        const days = wholeDays(startDate, endDate);
        steps += days ?? 1;
        if (steps > MOST_DAYS)
          throw fault(
            `the events cover more than ${MOST_DAYS} days`,
            `予定が ${MOST_DAYS} 日分を超えています`,
          );
        if (String(item.component.getFirstPropertyValue('status')).toUpperCase() === 'CANCELLED') continue;
        if (days === undefined) timed.add(name);
        for (let offset = 0; offset < (days ?? 0); offset++)
          holidays.push({ day: addDays(dayOn(startDate), offset), name: item.summary || name });
      }
    }
  };
  try {
    // Only for its time limit, which can stop a loop that never yields.
    runInNewContext('read()', { read }, { timeout: timeLimitMs });
  } catch (error) {
    const { en, ja } = causeOf(error);
    const event = name && `${quoted(name)}: `;
    throw fault(
      `${file} cannot be read as iCalendar: ${event}${en}`,
      `${file} を iCalendar として読み込めません: ${event}${ja}`,
    );
  }
  const notes = timed.size > 0 ? [timedEvents([...timed])] : [];
  return { holidays, notes: endless.size > 0 ? [...notes, followedUntil(endlessUntil)] : notes };
}

function fault(en: string, ja: string): YakanError {
  return new YakanError('bad-file', { en, ja });
}

function causeOf(error: unknown): Message {
  if (error instanceof YakanError) return error.text;
  if (systemErrorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') return verbatim(errorText(error));
  return { en: 'no next date of its RRULE was found', ja: 'RRULE の次の日付が見つかりません' };
}

function rulesOf({ component }: ICAL.Event): ICAL.Recur[] {
  return component.getAllProperties('rrule').map((rule) => rule.getFirstValue() as ICAL.Recur);
}

/** Each event with its own changed instances. Left alone, the library gives every event those of all the others. */
function eventsOf(text: string): ICAL.Event[] {
  // Many programs write DTSTART:20270503 without VALUE=DATE.
  ICAL.design.strict = false;
  // A blank after `BEGIN:VEVENT` would make it another component. Before a folded line, one is text.
  const lines = splitLines(text.trim()).map((line, at, all) =>
    /^[ \t]/.test(all[at + 1] ?? '') ? line : line.trimEnd(),
  );
  const parsed = ICAL.parse(lines.join('\n')) as unknown[];
  const calendars = (typeof parsed[0] === 'string' ? [parsed] : parsed) as unknown[][];
  const all = calendars.flatMap((calendar) => new ICAL.Component(calendar).getAllSubcomponents('vevent'));
  const uidOf = (event: ICAL.Component): unknown => event.getFirstPropertyValue('uid');
  const changed = all.filter((event) => event.hasProperty('recurrence-id'));
  const series = all.filter((event) => !event.hasProperty('recurrence-id'));
  const known = new Set(series.map(uidOf));
  return [...series, ...changed.filter((event) => !known.has(uidOf(event)))].map((event) => {
    const exceptions = event.hasProperty('recurrence-id')
      ? []
      : changed.filter((other) => uidOf(other) === uidOf(event));
    exceptions.forEach(checkDates);
    return new ICAL.Event(event, { exceptions, strictExceptions: true });
  });
}

/** The library would carry 30 February over into March. */
function checkDates(event: ICAL.Component): void {
  if (!event.hasProperty('dtstart')) throw fault('DTSTART is missing', 'DTSTART がありません');
  for (const key of ['dtstart', 'dtend']) {
    const written = (event.getFirstProperty(key)?.toJSON() as string[] | undefined)?.[3];
    const [year = NaN, month = NaN, day = NaN] = written?.slice(0, 10).split('-').map(Number) ?? [];
    if (written !== undefined && existingDay(year, month, day) === undefined)
      throw fault(
        `${key.toUpperCase()} ${written} is not a date`,
        `${key.toUpperCase()} の日付 ${written} は存在しません`,
      );
  }
}

interface Instance {
  readonly item: ICAL.Event;
  readonly startDate: ICAL.Time;
  readonly endDate: ICAL.Time;
}

function* instancesOf(event: ICAL.Event, lastYear: number): Generator<Instance> {
  if (!event.isRecurring()) {
    yield { item: event, startDate: event.startDate, endDate: event.endDate };
    return;
  }
  // DTSTART is an instance too, which the library leaves out when there is only RDATE.
  if (!event.component.hasProperty('rrule')) event.component.addPropertyWithValue('rdate', event.startDate);
  for (const rule of rulesOf(event)) {
    // Spelled out, since a bare yearly rule would turn 29 February into 1 March.
    if (rule.freq !== 'YEARLY' || Object.keys(rule.parts).length > 0) continue;
    rule.setComponent('BYMONTH', [event.startDate.month]);
    rule.setComponent('BYMONTHDAY', [event.startDate.day]);
  }
  const starts = event.iterator();
  for (let start = starts.next(); !starts.complete && start.year <= lastYear; start = starts.next()) {
    if (!isCarriedOver(event, start)) yield event.getOccurrenceDetails(start);
  }
}

/** For a yearly 31 April the library gives 1 May, where the standard gives nothing. */
function isCarriedOver(event: ICAL.Event, start: ICAL.Time): boolean {
  if (event.component.hasProperty('rdate') || start.compare(event.startDate) === 0) return false;
  return rulesOf(event).every(({ parts }) => parts.BYMONTHDAY?.every((day) => day > 0 && day !== start.day));
}

/** How many days an instance covers, if it runs from midnight to midnight. Its end is not one of them. */
function wholeDays(start: ICAL.Time, end: ICAL.Time): number | undefined {
  const days = dayOn(end) - dayOn(start);
  if (days < 0) throw fault('it ends before it begins', '終了が開始より前です');
  if (start.isDate) return Math.max(1, days);
  return days > 0 && start.hour + start.minute + end.hour + end.minute === 0 ? days : undefined;
}

function dayOn({ year, month, day }: ICAL.Time): Day {
  return dayOf(year, month, day);
}

function timedEvents(names: readonly string[]): Message {
  const listed = names.slice(0, 3).map(quoted).join(', ') + (names.length > 3 ? ', …' : '');
  return {
    en: `Events that do not last whole days were left out: ${listed}`,
    ja: `終日でない予定は読み込みませんでした: ${listed}`,
  };
}

function followedUntil(year: number): Message {
  return {
    en: `Events that recur without end were followed through ${year}. --to sets another year.`,
    ja: `終わりのない繰り返しの予定は ${year} 年まで読み込みました。--to で変更できます。`,
  };
}
