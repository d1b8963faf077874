import { type Day, formatDay } from './day.ts';
import { DAY_MS, type Instant, MINUTE_MS, SECOND_MS } from './instant.ts';
import { wallTimeAt } from './wall-time.ts';

/** ISO 8601 with offset and milliseconds: the form of every instant in JSON. Luxon is too slow for a million. */
export function formatInstant(at: Instant, zone: string): string {
  const wall = wallTimeAt(at, zone);
  const day = Math.floor(wall / DAY_MS) as Day;
  const sinceMidnight = wall - day * DAY_MS;
  const seconds = digits(Math.floor(sinceMidnight / SECOND_MS) % 60, 2);
  const time = `${hoursAndMinutes(sinceMidnight)}:${seconds}.${digits(Math.floor(sinceMidnight % SECOND_MS), 3)}`;
  // Joined into one flat string, which takes a fraction of the memory of its concatenated parts.
  return [formatDay(day), 'T', time, wall < at ? '-' : '+', hoursAndMinutes(Math.abs(wall - at))].join('');
}

/** `2027-05-01 02:00:00`, for people. */
export function formatWallTime(at: Instant, zone: string): string {
  return formatInstant(at, zone).slice(0, 19).replace('T', ' ');
}

/** The date on a wall calendar in the zone. */
export function calendarDayOf(at: Instant, zone: string): Day {
  return Math.floor(wallTimeAt(at, zone) / DAY_MS) as Day;
}

function hoursAndMinutes(ms: number): string {
  const minutes = Math.floor(ms / MINUTE_MS);
  return `${digits(Math.floor(minutes / 60), 2)}:${digits(minutes % 60, 2)}`;
}

function digits(value: number, count: number): string {
  return String(value).padStart(count, '0');
}
