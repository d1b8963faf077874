import { createHash } from 'node:crypto';
import { findUnit, type Instant, SECOND_MS, statusWord } from '@yakan/core-model';
import { inShort, type Rehearsal, type RehearsedRun } from '@yakan/scheduler';
import { printable } from '@yakan/system/text/printable.ts';
import ICAL from 'ical.js';
import { currentLanguage, say } from '../../../terminal/language.ts';

/** An event for each run. Times are in UTC, which every reader shows rightly without a VTIMEZONE. */
export function toICalendar(rehearsal: Rehearsal, now: Instant): string {
  const calendar = new ICAL.Component('vcalendar');
  calendar.addPropertyWithValue('version', '2.0');
  calendar.addPropertyWithValue('prodid', '-//Yakan//Rehearsal//EN');
  for (const run of rehearsal.runs) calendar.addSubcomponent(eventOf(rehearsal, run, now));
  return `${calendar.toString()}\r\n`;
}

function eventOf({ definitions }: Rehearsal, run: RehearsedRun, now: Instant): ICAL.Component {
  const { path, status, executionDate, startedAt, endedAt } = run.summary;
  const start = startedAt === null ? run.scheduledAt : Date.parse(startedAt);
  const word = statusWord(status, currentLanguage());
  const description = [
    findUnit(definitions, path)?.comment,
    say({ en: `Execution date ${executionDate}: ${word}`, ja: `実行日 ${executionDate}: ${word}` }),
    run.causes.length > 0 ? say(inShort(run.causes)) : undefined,
  ];
  // The same run keeps its UID from one export to the next, so importing again updates it.
  const uid = createHash('sha256').update(`${path} ${run.scheduledAt}`).digest('hex').slice(0, 32);

  const event = new ICAL.Component('vevent');
  event.addPropertyWithValue('uid', `${uid}@yakan`);
  event.addPropertyWithValue('dtstamp', utc(now));
  event.addPropertyWithValue('dtstart', utc(start));
  if (startedAt !== null && endedAt !== null)
    event.addPropertyWithValue('dtend', utc(Math.max(Date.parse(endedAt), start + SECOND_MS)));
  // The library escapes separators and line feeds, but not a carriage return or other control characters.
  event.addPropertyWithValue('summary', printable(status === 'normal' ? path : `${path} (${word})`));
  event.addPropertyWithValue(
    'description',
    description.flatMap((line) => (line ? [printable(line)] : [])).join('\n'),
  );
  event.addPropertyWithValue('transp', 'TRANSPARENT');
  return event;
}

function utc(at: number): ICAL.Time {
  return ICAL.Time.fromJSDate(new Date(at), true);
}
