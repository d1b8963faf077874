import type { Instant } from './instant.ts';

/** The time, and a way to be woken. Whatever waits is given one, so that tests can move time. */
export interface Clock {
  now(): Instant;
  /** Calls back once `now()` has reached `at`. Returns the function that cancels it. */
  wakeAt(at: Instant, wake: () => void): () => void;
}
