import { DAY_MS, instant } from './instant.ts';
import { wallTimeAt } from './wall-time.ts';
import { isTimeZone } from './zone-name.ts';

it.each([
  ['JST-9', 'Asia/Tokyo'],
  ['UTC+9', 'Etc/GMT+9'],
  ['<+0545>-5:45', 'Asia/Kathmandu'],
  ['CET-1CEST,M3.5.0,M10.5.0/3', 'Europe/Paris'],
  ['AAA5BBB', 'America/New_York'],
  ['<+1030>-10:30<+11>-11,M10.1.0,M4.1.0', 'Australia/Lord_Howe'],
  ['IST-2IDT,M3.4.4/26,M10.5.0', 'Asia/Jerusalem'],
  ['IST-1GMT0,M10.5.0,M3.5.0/1', 'Europe/Dublin'],
])('reads %s as the clocks of %s, in every hour of a leap year', (rule, name) => {
  const hours = Array.from({ length: 366 * 24 }, (_, hour) => instant(Date.UTC(2028, 0, 1, hour)));
  expect(hours.filter((at) => wallTimeAt(at, rule) !== wallTimeAt(at, name))).toEqual([]);
});

it('counts a leap day in a bare day of the year, and not after J', () => {
  const isSummer = (zone: string, at: number) => wallTimeAt(instant(at), zone) > at;
  const leapNoon = Date.UTC(2028, 1, 29, 12);
  expect(isSummer('AAA0BBB,59,300', leapNoon)).toBe(true);
  expect([leapNoon, leapNoon + DAY_MS].map((at) => isSummer('AAA0BBB,J60,J300', at))).toEqual([false, true]);
});

it.each(['Tokyo', 'local', 'J-9', 'JST-25', 'JST-9:60', 'AAA0BBB,M3.2.0', 'AAA0BBB,J0,J400', ''])(
  'takes %j for no zone',
  (text) => expect(isTimeZone(text)).toBe(false),
);
