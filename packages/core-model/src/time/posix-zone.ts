// A zone that is spelt out as tzset(3) describes: `JST-9`, `<+0530>-5:30`, `CET-1CEST,M3.5.0,M10.5.0/3`.
import { DAY_MS, SECOND_MS } from './instant.ts';

const NAME = '(?:[A-Za-z]{3,}|<[A-Za-z\\d+-]{3,}>)';
const TIME = '[+-]?\\d{1,3}(?::[0-5]?\\d){0,2}';
const CHANGE = `,(J?\\d{1,3}|M(?:0?[1-9]|1[0-2])\\.[1-5]\\.[0-6])(?:/(${TIME}))?`;
const FORM = new RegExp(`^${NAME}(${TIME})(?:(${NAME})(${TIME})?(?:${CHANGE}${CHANGE})?)?$`);
const HOUR_MS = 3600 * SECOND_MS;

/** The zone's offset from UTC at each instant, in milliseconds. Undefined if the text is not of that form. */
export function posixOffsets(text: string): ((at: number) => number) | undefined {
  // Without dates, the C library takes those of the United States.
  const [, west, summerName, summerWest, from = 'M3.2.0', fromTime = '2', to = 'M11.1.0', toTime = '2'] =
    FORM.exec(text) ?? [];
  if (west === undefined) return undefined;
  const standard = 0 - milliseconds(west);
  const summer = summerWest === undefined ? standard + HOUR_MS : 0 - milliseconds(summerWest);
  if (Math.abs(standard) > DAY_MS || Math.abs(summer) > DAY_MS + HOUR_MS) return undefined;
  if ([from, to].some((date) => date === 'J0' || Number(date.replace('J', '')) > 365)) return undefined;
  if (summerName === undefined) return () => standard;

  return (at) => {
    const year = new Date(at + standard).getUTCFullYear();
    const begins = midnightOf(from, year) + milliseconds(fromTime) - standard;
    const ends = midnightOf(to, year) + milliseconds(toTime) - summer;
    const isSummer = begins < ends ? begins <= at && at < ends : at < ends || begins <= at;
    return isSummer ? summer : standard;
  };
}

function milliseconds(time: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = time.replace(/^[+-]/, '').split(':').map(Number);
  return (time.startsWith('-') ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds) * SECOND_MS;
}

/** `M3.5.0` is the last Sunday of March. `J60` is always 1 March, while a bare number counts from 0, with leap days. */
function midnightOf(date: string, year: number): number {
  const [first = 0, week = 0, weekday = 0] = date.replace(/^[JM]/, '').split('.').map(Number);
  if (date.startsWith('J')) return first < 60 ? Date.UTC(year, 0, first) : Date.UTC(year, 2, first - 59);
  if (!date.startsWith('M')) return Date.UTC(year, 0, first + 1);
  const month = Date.UTC(year, first - 1, 1);
  const day = month + (((weekday - new Date(month).getUTCDay() + 7) % 7) + 7 * (week - 1)) * DAY_MS;
  return day < Date.UTC(year, first, 1) ? day : day - 7 * DAY_MS;
}
