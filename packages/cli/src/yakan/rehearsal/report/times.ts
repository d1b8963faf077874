import { type Day, DAY_MS, formatWallTime, instant, wallTimeAt } from '@yakan/core-model';

/** `02:10:00`, followed by `+1` when that is on the day after the execution date. */
export function clockTime(at: number | string | null, day: Day, zone: string): string {
  if (at === null) return '';
  const moment = instant(typeof at === 'string' ? Date.parse(at) : at);
  const days = Math.floor(wallTimeAt(moment, zone) / DAY_MS) - day;
  return `${formatWallTime(moment, zone).slice(11)}${days === 0 ? '' : `${days > 0 ? '+' : ''}${days}`}`;
}

/** `1h30m`, as `--takes` is written. */
export function durationText(ms: number): string {
  if (ms < 1000) return `${ms / 1000}s`;
  const seconds = Math.round(ms / 1000);
  const parts = { h: Math.floor(seconds / 3600), m: Math.floor(seconds / 60) % 60, s: seconds % 60 };
  return Object.entries(parts)
    .map(([unit, count]) => (count > 0 ? `${count}${unit}` : ''))
    .join('');
}
