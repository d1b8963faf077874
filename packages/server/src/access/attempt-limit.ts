import { createHmac, randomBytes } from 'node:crypto';
import type { Clock } from '@yakan/core-model';

const SLOTS = 2 ** 16;

/**
 * Allows each key a burst of attempts, and then one in each interval. Keys share a fixed table by a secret
 * hash, so memory is bounded, and no flood of other keys can push out a count as it could from a cache.
 */
export class AttemptLimit {
  /** For each slot, when its attempts will all have been forgiven. */
  private readonly forgivenAt = new Float64Array(SLOTS);
  private readonly secret = randomBytes(32);

  constructor(
    private readonly clock: Clock,
    private readonly burst: number,
    private readonly intervalMs: number,
  ) {}

  /** How long until the key may try again, or 0. */
  waitMs(key: string): number {
    return Math.max(0, this.debtMs(this.slotOf(key)) - (this.burst - 1) * this.intervalMs);
  }

  /** Counts an attempt before its result is known. Returns the function that takes it back. */
  count(key: string): () => void {
    const slot = this.slotOf(key);
    const add = (ms: number): void => {
      this.forgivenAt[slot] = this.clock.now() + this.debtMs(slot) + ms;
    };
    add(this.intervalMs);
    return () => add(-this.intervalMs);
  }

  private debtMs(slot: number): number {
    const now = this.clock.now();
    // A clock that was set back must not lengthen a wait.
    const forgivenAt = Math.min(this.forgivenAt[slot] ?? 0, now + this.burst * this.intervalMs);
    this.forgivenAt[slot] = forgivenAt;
    return Math.max(0, forgivenAt - now);
  }

  private slotOf(key: string): number {
    return createHmac('sha256', this.secret).update(key).digest().readUInt32BE() % SLOTS;
  }
}
