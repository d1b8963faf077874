/** Minutes from midnight. Schedules count on to 47:59. */
export type ClockMinutes = number;

/** `08:05`, or `25:30` for half past one the next morning. */
export function formatClockMinutes(minutes: ClockMinutes): string {
  return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, '0')).join(':');
}

/** Reads `8`, `8:05` or `25:30`, up to 47:59. */
export function parseClockMinutes(text: string): ClockMinutes | undefined {
  const [, hour, minute = 0] = /^(\d\d?)(?::(\d\d?))?$/.exec(text) ?? [];
  return hour !== undefined && +hour < 48 && +minute < 60 ? +hour * 60 + +minute : undefined;
}
