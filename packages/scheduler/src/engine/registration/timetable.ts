import {
  addDays,
  addMinutes,
  calendarDayOf,
  type Day,
  instant,
  type Instant,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { type BusinessCalendar, calendarOf } from '../../calendar/business-calendar.ts';
import { businessDayOf, businessDayStart, wallClock } from '../../calendar/business-day.ts';
import type { Timetable } from '../../schedule/occurrences.ts';
import type { ServiceView } from '../../state/service-view.ts';

/** The time zone in which a root jobnet's dates and times are read. */
export function zoneOf(view: Pick<ServiceView, 'registrations' | 'rules'>, path: UnitPath): string {
  return view.registrations.get(path)?.zone ?? view.rules.serviceZone ?? view.rules.zone;
}

export function timetableOf(view: ServiceView, path: UnitPath, registeredOn: Day): Timetable {
  return {
    root: view.definitions,
    path,
    registeredOn,
    zone: zoneOf(view, path),
    hours: view.rules.scheduleHours,
  };
}

/** The result, or the fault in the definitions that prevents one. A broken `jc` must stop no other jobnet. */
export function orFault<T>(compute: () => T): T | YakanError {
  try {
    return compute();
  } catch (error) {
    if (error instanceof YakanError) return error;
    throw error;
  }
}

export function usableCalendar(
  view: Pick<ServiceView, 'definitions'>,
  path: UnitPath,
): BusinessCalendar | undefined {
  const calendar = orFault(() => calendarOf(view.definitions, path));
  return calendar instanceof YakanError ? undefined : calendar;
}

export function businessDayAt(view: ServiceView, path: UnitPath, at: Instant): Day {
  return businessDayIn(view, path, at, zoneOf(view, path));
}

export function businessDayIn(view: ServiceView, path: UnitPath, at: Instant, zone: string): Day {
  const calendar = usableCalendar(view, path);
  return calendar ? businessDayOf(calendar, at, zone) : calendarDayOf(at, zone);
}

export function startOfBusinessDay(view: ServiceView, path: UnitPath, day: Day): Instant {
  const calendar = usableCalendar(view, path);
  const zone = zoneOf(view, path);
  return calendar ? businessDayStart(calendar, day, zone) : wallClock(day, 0, zone);
}

/** A start that an operator gave as a date and a time, which may pass 24:00. */
export function givenStart(
  view: ServiceView,
  path: UnitPath,
  day: Day,
  minutes: number,
): { readonly at: Instant; readonly executionDay: Day } {
  const at = wallClock(day, minutes, zoneOf(view, path));
  const businessDay = businessDayAt(view, path, at);
  return { at, executionDay: view.rules.scheduleHours === 48 && businessDay > day ? day : businessDay };
}

/** `cd` counts from the base time of the execution day, which in the 48-hour mode is two days long. */
export function expiryOf(
  view: ServiceView,
  path: UnitPath,
  executionDay: Day,
  scheduledAt: Instant,
): Instant | undefined {
  const days = view.jobnet(path).timeoutDays ?? view.rules.timeoutDays;
  if (days === 'unlimited') return undefined;
  const end = startOfBusinessDay(
    view,
    path,
    addDays(executionDay, view.rules.scheduleHours === 48 ? 2 : days),
  );
  return instant(Math.max(end, addMinutes(scheduledAt, 1)));
}
