import {
  addDays,
  type ClockMinutes,
  type Day,
  DAY_MS,
  type Instant,
  instantReaching,
  MINUTE_MS,
  wallTimeAt,
} from '@yakan/core-model';
import type { BusinessCalendar } from './business-calendar.ts';

/**
 * When the clocks show `minutes` past the midnight that begins `day`: 25:00 is 01:00 the next day,
 * however long the night. A skipped time is the end of the gap, a repeated one its first occurrence.
 */
export function wallClock(day: Day, minutes: ClockMinutes, zone: string): Instant {
  return instantReaching(day * DAY_MS + minutes * MINUTE_MS, zone);
}

export function businessDayStart(calendar: BusinessCalendar, day: Day, zone: string): Instant {
  return wallClock(day, calendar.baseTime, zone);
}

export function businessDayOf(calendar: BusinessCalendar, at: Instant, zone: string): Day {
  const day = Math.floor((wallTimeAt(at, zone) - calendar.baseTime * MINUTE_MS) / DAY_MS) as Day;
  // Clocks set back across the base time do not bring yesterday back.
  const next = addDays(day, 1);
  return businessDayStart(calendar, next, zone) <= at ? next : day;
}
