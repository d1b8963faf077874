import { SECOND_MS } from '@yakan/core-model';

/** Wakes watches on whole seconds, so that those due together share one timer and one look at each file. */
export class Ticker {
  private readonly ticks = new Map<number, { timer: NodeJS.Timeout; sleepers: Set<() => void> }>();

  /** Returns the function that wakes it early. */
  wakeAfter(seconds: number, wake: () => void): () => void {
    const second = Math.round(performance.now() / SECOND_MS) + seconds;
    const tick = this.ticks.get(second) ?? {
      timer: setTimeout(() => this.strike(second), second * SECOND_MS - performance.now()),
      sleepers: new Set(),
    };
    this.ticks.set(second, tick);
    tick.sleepers.add(wake);
    return () => {
      if (!tick.sleepers.delete(wake)) return;
      if (tick.sleepers.size === 0) this.strike(second);
      wake();
    };
  }

  private strike(second: number): void {
    const tick = this.ticks.get(second);
    if (tick === undefined) return;
    this.ticks.delete(second);
    clearTimeout(tick.timer);
    for (const wake of tick.sleepers) wake();
    tick.sleepers.clear();
  }
}
