import type { Agents } from '../../agents/agents.ts';

export interface JobCounts {
  readonly queued: number;
  readonly running: number;
}

/** Counts by host, or by execution agent. A job that is not placed yet counts for the agent or group that it names. */
export function jobCounts({ placer }: Agents, by: 'agent' | 'host'): (name: string) => JobCounts {
  const counts = new Map<string | undefined, JobCounts>();
  const countsOf = (name: string | undefined): JobCounts => counts.get(name) ?? { queued: 0, running: 0 };
  for (const { dispatch } of placer.ledger.tickets.values()) {
    const { placement, destination, started, abandoned } = dispatch;
    if (abandoned) continue;
    const name =
      placement?.[by] ?? (by === 'agent' && destination.kind === 'agent' ? destination.name : undefined);
    const { queued, running } = countsOf(name);
    counts.set(name, started ? { queued, running: running + 1 } : { queued: queued + 1, running });
  }
  return countsOf;
}
