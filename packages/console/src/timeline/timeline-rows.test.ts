import { slowdown } from '../history/trend.ts';
import { barsOf, inOrder, ticksOf } from './timeline-rows.ts';

const at = (seconds: number | null) => (seconds === null ? null : new Date(seconds * 1000).toISOString());
const unit = (
  status: string,
  ready: number | null,
  stretches: [string, number | null, number | null][],
  more = {},
) => ({
  status,
  readyAt: at(ready),
  stretches: stretches.map(([each, from, to]) => ({ status: each, startedAt: at(from), endedAt: at(to) })),
  ...more,
});

it.each([
  [
    'a retry',
    unit('normal', 1, [
      ['abnormal', 2, 3],
      ['normal', 5, 6],
    ]),
    'waiting 1-2, running 2-3, waiting 3-5, running 5-6',
  ],
  ['a held job', unit('holding', 4, []), 'waiting 4-10'],
  ['a queued job', unit('queuing', 4, [['queuing', null, null]]), 'waiting 4-10'],
  ['a job that failed to start', unit('fail', 1, [['fail', null, 2]]), 'waiting 1-2, running 2-2'],
  [
    'a running job',
    unit('running', 7, [['running', 7, null]], { expected: { startAt: at(7), endAt: at(15) } }),
    'running 7-10, expected 10-15',
  ],
  ['a job set back by a rerun', unit('term-wait', 1, [['normal', 1, 2]]), 'running 1-2'],
  ['a job that was never reached', unit('unexec', null, []), ''],
])('draws %s', (_, given, expected) => {
  expect(
    barsOf(given, 10_000)
      .map(({ kind, from, to }) => `${kind} ${from / 1000}-${to / 1000}`)
      .join(', '),
  ).toBe(expected);
});

it('puts units in the order of their starts, each below its jobnet', () => {
  const starts = { never: null, late: 9, in: 1, 'in/b': 8, 'in/a': 1, mid: 5 };
  const units = Object.entries(starts).map(([name, start]) =>
    unit('normal', start, [], { path: `/n/${name}` }),
  );
  expect(inOrder(units, '/n').map(({ path }) => path.slice(3))).toEqual([
    'in',
    'in/a',
    'in/b',
    'mid',
    'late',
    'never',
  ]);
});

it("sets ticks on round times of the service's zone", () => {
  const { at: ticks } = ticksOf({ from: 0, to: 5 * 3_600_000 }, 5.5 * 3_600_000);
  expect(ticks.map((tick) => tick / 3_600_000)).toEqual([0.5, 1.5, 2.5, 3.5, 4.5]);
});

it.each([
  [[60, 61, 59, 60, 120], 1],
  [[60, 600, 60, 60, 30], -0.5],
  [[60, 60, 60, 63], undefined],
  [[0.1, 0.1, 0.1, 0.3], undefined],
  [[60, 120], undefined],
])('finds in the durations %j a slowdown of %s', (seconds, expected) => {
  expect(slowdown(seconds.map((each) => each * 1000))).toBe(expected);
});
