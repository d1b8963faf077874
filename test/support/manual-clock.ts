import { type Clock, instant, type Instant } from '../../packages/core-model/src/index.ts';

/** A clock that stands still until a test moves it, forward or back. */
export class ManualClock implements Clock {
  #now: Instant;
  readonly #sleepers = new Set<{ at: Instant; wake: () => void }>();

  /** Times are epoch milliseconds or ISO 8601. */
  constructor(start: number | string) {
    this.#now = instant(new Date(start).getTime());
  }

  now(): Instant {
    return this.#now;
  }

  wakeAt(at: Instant, wake: () => void): () => void {
    const sleeper = { at, wake };
    this.#sleepers.add(sleeper);
    // Like the system clock, it never calls back before it has returned.
    if (at <= this.#now) setImmediate(() => this.#wakeThoseDue());
    return () => void this.#sleepers.delete(sleeper);
  }

  /** Jumps there, and wakes those who are due in the order of their times. */
  set(to: number | string): void {
    this.#now = instant(new Date(to).getTime());
    this.#wakeThoseDue();
  }

  advance(ms: number): void {
    this.set(this.#now + ms);
  }

  #wakeThoseDue(): void {
    const due = [...this.#sleepers].filter(({ at }) => at <= this.#now).sort((a, b) => a.at - b.at);
    for (const sleeper of due) if (this.#sleepers.delete(sleeper)) sleeper.wake();
  }
}
