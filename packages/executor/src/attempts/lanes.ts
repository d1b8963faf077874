import type { Lane } from '@yakan/protocol/agent/protocol.ts';
import PQueue from 'p-queue';

/** One queue for each execution agent of this host, held to the limit that the manager names. */
export class Lanes {
  told: readonly Lane[] | undefined;
  private readonly queues = new Map<string, PQueue>();

  /** A new lane has no limit until the next `limit`, so that every adopted job gets a slot. */
  of(agent: string): PQueue {
    const queue = this.queues.get(agent) ?? new PQueue();
    this.queues.set(agent, queue);
    return queue;
  }

  all(): PQueue[] {
    return [...this.queues.values()];
  }

  /** A lane that is not named starts nothing more. */
  limit(lanes: readonly Lane[]): void {
    this.told = lanes;
    const limits = new Map(lanes.map(({ agent, maxJobs }) => [this.of(agent), maxJobs]));
    for (const queue of this.queues.values()) {
      const maxJobs = limits.get(queue) ?? 0;
      if (maxJobs === 0) {
        queue.pause();
      } else {
        queue.concurrency = maxJobs;
        queue.start();
      }
    }
  }
}
