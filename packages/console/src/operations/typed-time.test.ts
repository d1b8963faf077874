import { typedTime } from './typed-time.ts';

const night = (planned: number, now: number) => ({ planned: planned * 60, now: now * 60 });

it.each(['04:30', '4:30', '0430', '430', '０４３０', ' ０４：３０ ', '28:30', '2830'])(
  'takes %j for the same night as a run at 27:55',
  (text) => expect(typedTime(text, { planned: 27 * 60 + 55, now: -600 })).toBe('28:30'),
);

it.each([
  ['23:00', night(27, 20), '23:00'],
  ['01:00', night(23, 20), '25:00'],
  ['09:00', night(22, -5), '09:00'],
  ['19:00', night(22, 20), '19:00'],
  ['0430', undefined, '04:30'],
])('reads %s beside %j as %s', (text, plan, time) => expect(typedTime(text, plan)).toBe(time));

it.each(['', '4', '04:3', '48:00', '0460', '4.30'])('does not read %j', (text) =>
  expect(typedTime(text)).toBeUndefined(),
);
