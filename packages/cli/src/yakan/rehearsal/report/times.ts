import { type Day, DAY_MS, formatWallTime, instant, wallTimeAt } from '@yakan/core-model';

/** `02:10:00`, followed by `+1` when that is on the day after the execution date. */
export function clockTime(at: number | string | null, day: Day, zone: string): string {
  if (at === null) return '';
  const moment = instant(typeof at === 'string' ? Date.parse(at) : at);
  const days = Math.floor(wallTimeAt(moment, zone) / DAY_MS) - day;
  return `${formatWallTime(moment, zone).slice(11)}${days === 0 ? '' : `${days > 0 ? '+' : ''}${days}`}`;
}
