import { DateTime } from 'luxon';
import { type Day, dayOf } from './day.ts';
import type { Instant } from './instant.ts';

/** ISO 8601 with offset and milliseconds: the form of every instant in JSON. */
export function formatInstant(at: Instant, zone: string): string {
  return DateTime.fromMillis(at, { zone }).toFormat("yyyy-MM-dd'T'HH:mm:ss.SSSZZ", { locale: 'en-US' });
}

/** The date on a wall calendar in the zone. */
export function calendarDayOf(at: Instant, zone: string): Day {
  const { year, month, day } = DateTime.fromMillis(at, { zone });
  return dayOf(year, month, day);
}
