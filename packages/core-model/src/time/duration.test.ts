import { durationText } from './duration.ts';

it.each([
  [-5, '0.0s', '0.0秒'],
  [2400, '2.4s', '2.4秒'],
  [9950, '10s', '10秒'],
  [59_500, '1m', '1分'],
  [601_000, '10m 1s', '10分1秒'],
  [3_601_000, '1h', '1時間'],
  [95_400_000, '1d 2h', '1日2時間'],
])('writes %d ms as %s', (ms, en, ja) => {
  expect([durationText(ms), durationText(ms, 'ja')]).toEqual([en, ja]);
});
