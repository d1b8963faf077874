import { type Clock, type DiskSpace, type Instant, SECOND_MS } from '@yakan/core-model';
import type { BlindWatch } from '@yakan/protocol/agent/watches.ts';

/** An agent polls again as soon as it is answered, so a longer silence means that it has gone. */
const BETWEEN_POLLS_MS = 3 * SECOND_MS;

/** Whether a host is there. That is a fact of the network, in real time; only how long it has been gone is the clock's. */
export class Presence {
  /** The process that is connected, or was last. */
  process: string | undefined;
  /** Absent if it has not been heard since the manager started. */
  lastHeardAt: Instant | undefined;
  /** How far its clock was ahead of the manager's at its last poll. */
  clockAheadMs: number | undefined;
  /** As of its last poll. */
  disks: readonly DiskSpace[] | undefined;
  blind: readonly BlindWatch[] | undefined;
  private polls = 0;
  private answeredAt = -Infinity;

  constructor(private readonly clock: Clock) {}

  get isConnected(): boolean {
    return this.polls > 0 || performance.now() - this.answeredAt < BETWEEN_POLLS_MS;
  }

  /** Counts the host as connected for the length of a poll. One that is cut off or refused ends that at once. */
  async during<T>(poll: () => Promise<T>, cutOff: AbortSignal): Promise<T> {
    this.polls++;
    this.answeredAt = -Infinity;
    try {
      const answer = await poll();
      if (!cutOff.aborted) this.answeredAt = performance.now();
      return answer;
    } finally {
      this.polls--;
      this.lastHeardAt = this.clock.now();
    }
  }
}
