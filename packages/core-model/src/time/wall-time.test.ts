import { DAY_MS, instant, MINUTE_MS } from './instant.ts';
import { instantReaching, wallTimeAt } from './wall-time.ts';

it.each([
  ['America/New_York', '2027-03-14'],
  ['Europe/Berlin', '2027-10-31'],
  ['America/Havana', '2023-11-05'],
  ['America/Sao_Paulo', '2017-10-15'],
  ['America/Noronha', '2000-10-15'],
  ['Australia/Lord_Howe', '2023-04-02'],
  ['Australia/Lord_Howe', '2023-10-01'],
  ['Antarctica/Troll', '2023-10-29'],
  ['Pacific/Apia', '2011-12-30'],
  ['Asia/Kathmandu', '2027-05-01'],
])('agrees with the clocks of %s around %s', (zone, date) => {
  const clock = new Intl.DateTimeFormat('sv', { timeZone: zone, dateStyle: 'short', timeStyle: 'medium' });
  const step = 15 * MINUTE_MS;
  const readings = Array.from({ length: (6 * DAY_MS) / step }, (_, index) => {
    const at = instant(Date.parse(date) - 3 * DAY_MS + index * step);
    return { at, wall: Date.parse(`${clock.format(at).replace(' ', 'T')}Z`) };
  });
  expect(readings.map(({ at }) => wallTimeAt(at, zone))).toEqual(readings.map(({ wall }) => wall));

  const walls = Array.from(
    { length: (4 * DAY_MS) / step },
    (_, index) => Date.parse(date) - 2 * DAY_MS + index * step,
  );
  expect(walls.map((wall) => instantReaching(wall, zone))).toEqual(
    walls.map((wall) => readings.find((reading) => reading.wall >= wall)?.at),
  );
});

it('refuses a zone that does not exist', () => {
  expect(() => wallTimeAt(instant(0), 'Asia/Edo')).toThrow('The time zone Asia/Edo is unknown.');
});
