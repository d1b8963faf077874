import {
  addDays,
  type Day,
  dayOf,
  errorText,
  existingDay,
  type Message,
  YakanError,
} from '@yakan/core-model';
import ICAL from 'ical.js';
import { quoted, type TextFile } from '../files/file-lines.ts';
import type { Holiday, HolidayList } from './holiday.ts';

/** Far above any list of holidays. It bounds a rule that repeats every second, or an event without end. */
const MOST_DAYS = 100_000;

export function isICalendar({ text }: TextFile): boolean {
  return /^\s*BEGIN:VCALENDAR/i.test(text);
}

/**
 * The days of the whole-day events. An event that recurs without end is followed through `endlessUntil`.
 * Dates are taken as they are written: a holiday has no time zone.
 */
export function icalHolidays({ file, text }: TextFile, endlessUntil: number): HolidayList {
  const holidays: Holiday[] = [];
  const timed = new Set<string>();
  let endless = false;
  let name = '';
  try {
    let steps = 0;
    for (const event of eventsOf(text)) {
      name = event.summary || '';
      checkDates(event.component);
      const isEndless = event.component
        .getAllProperties('rrule')
        .some((rule) => !(rule.getFirstValue() as ICAL.Recur).isFinite());
      endless ||= isEndless;
      for (const { item, startDate, endDate } of instancesOf(event, isEndless ? endlessUntil : Infinity)) {
        const days = wholeDays(startDate, endDate);
        steps += Math.max(1, days ?? 0);
        if (steps > MOST_DAYS) throw new Error(`more than ${MOST_DAYS} days`);
        if (String(item.component.getFirstPropertyValue('status')).toUpperCase() === 'CANCELLED') continue;
        if (days === undefined) timed.add(name);
        for (let offset = 0; offset < (days ?? 0); offset++)
          holidays.push({ day: addDays(dayOn(startDate), offset), name: item.summary || name });
      }
    }
  } catch (error) {
    const cause = `${name && `${quoted(name)}: `}${errorText(error)}`;
    throw new YakanError('bad-file', {
      en: `${file} cannot be read as iCalendar: ${cause}`,
      ja: `${file} を iCalendar として読み込めません: ${cause}`,
    });
  }
  return {
    holidays,
    notes: [
      ...(timed.size > 0 ? [timedEvents([...timed])] : []),
      ...(endless ? [followedUntil(endlessUntil)] : []),
    ],
  };
}

/** Each event with its own changed instances. Left alone, the library gives every event those of all the others. */
function eventsOf(text: string): ICAL.Event[] {
  // Many programs write DTSTART:20270503 without VALUE=DATE.
  ICAL.design.strict = false;
  const parsed = ICAL.parse(text.trim().replace(/\r\n?/g, '\n')) as unknown[];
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
  if (!event.hasProperty('dtstart')) throw new Error('DTSTART is missing');
  for (const key of ['dtstart', 'dtend']) {
    const written = (event.getFirstProperty(key)?.toJSON() as string[] | undefined)?.[3];
    const [year = NaN, month = NaN, day = NaN] = written?.slice(0, 10).split('-').map(Number) ?? [];
    if (written !== undefined && existingDay(year, month, day) === undefined)
      throw new Error(`${key.toUpperCase()} ${written} is not a date`);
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
  const starts = event.iterator();
  for (let start = starts.next(); !starts.complete && start.year <= lastYear; start = starts.next()) {
    yield event.getOccurrenceDetails(start);
  }
}

/** How many days an instance covers, if it runs from midnight to midnight. Its end is not one of them. */
function wholeDays(start: ICAL.Time, end: ICAL.Time): number | undefined {
  const days = dayOn(end) - dayOn(start);
  if (days < 0) throw new Error('it ends before it begins');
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
