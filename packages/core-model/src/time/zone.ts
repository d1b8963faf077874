import { DateTime } from 'luxon';
import type { Day } from './day.ts';
import { DAY_MS, type Instant } from './instant.ts';
import { wallTimeAt } from './wall-time.ts';

/** ISO 8601 with offset and milliseconds: the form of every instant in JSON. */
export function formatInstant(at: Instant, zone: string): string {
  return DateTime.fromMillis(at, { zone }).toFormat("yyyy-MM-dd'T'HH:mm:ss.SSSZZ", { locale: 'en-US' });
}

/** The date on a wall calendar in the zone. */
export function calendarDayOf(at: Instant, zone: string): Day {
  return Math.floor(wallTimeAt(at, zone) / DAY_MS) as Day;
}
