import { type Clock, MINUTE_MS, SECOND_MS } from '@yakan/core-model';

const LOOK_EVERY_MS = 5 * SECOND_MS;

/** Calls back when the clock is found to have gone back, which wakes no timer. Returns the function that stops it. */
export function watchForSetBack(clock: Clock, notice: () => void): () => void {
  let before = clock.now();
  const timer = setInterval(() => {
    const now = clock.now();
    if (now < before - MINUTE_MS) notice();
    before = now;
  }, LOOK_EVERY_MS).unref();
  return () => clearInterval(timer);
}
