import { type Precision, timeText } from './time-text.ts';

/** `2027/05/01 03:00:00` in either language: it sorts, and is always the same number of words. */
export function classicTime(iso: string, precision: Precision = 'seconds'): string {
  return timeText(iso, precision, 'ja');
}
