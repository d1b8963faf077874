import { expect, test } from '@jest/globals';
import { type Clock, instant } from '@yakan/core-model';
import { backOffMs, pause, retry, type RetryOptions } from './retry.ts';

const backOff = { firstMs: 100, longestMs: 1000 };

/** Tries a step on a clock that jumps to each wake-up, and gives the times of the tries. */
async function tries(failures: number, options: Partial<RetryOptions> = {}): Promise<[number[], unknown]> {
  let now = instant(0);
  const clock: Clock = {
    now: () => now,
    wakeAt(at, wake) {
      const soon = setImmediate(() => {
        now = at;
        wake();
      });
      return () => clearImmediate(soon);
    },
  };
  const times: number[] = [];
  const step = (failed: number): Promise<string> => {
    times.push(now);
    return failed < failures ? Promise.reject(new Error(`failure ${failed + 1}`)) : Promise.resolve('done');
  };
  const end = await retry(step, {
    backOff,
    forMs: 4000,
    isWorthRetrying: () => true,
    clock,
    ...options,
  }).catch(String);
  return [times, end];
}

test('the pause doubles up to its bound, and the last try is made at the deadline', async () => {
  expect(await tries(Infinity)).toEqual([[0, 100, 300, 700, 1500, 2500, 3500, 4000], 'Error: failure 8']);
});

test('it stops at a success, and at a failure that is not worth another try', async () => {
  expect(await tries(2)).toEqual([[0, 100, 300], 'done']);
  expect(await tries(2, { isWorthRetrying: () => false })).toEqual([[0], 'Error: failure 1']);
});

test('nothing is tried after the signal', async () => {
  const stop = new AbortController();
  const isWorthRetrying = (): boolean => {
    stop.abort('stopped');
    return true;
  };
  expect(await tries(2, { signal: stop.signal, isWorthRetrying })).toEqual([[0], 'stopped']);
});

test('an outage of any length stays at the longest pause', () => {
  const pauses = [0, 1, 2, 1e6].map((earlier) => backOffMs({ ...backOff, factor: 1.5 }, earlier));
  expect(pauses).toEqual([100, 150, 225, 1000]);
});

test('a pause says whether the signal cut it short', async () => {
  const stop = new AbortController();
  const long = pause(3_600_000, stop.signal);
  expect(await pause(0, stop.signal)).toBe(true);
  stop.abort();
  expect(await long).toBe(false);
});
