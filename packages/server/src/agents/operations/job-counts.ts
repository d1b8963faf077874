import type { Dispatch } from '@yakan/scheduler';
import type { Agents } from '../agents.ts';
import { type Directory, findAgent } from '../directory/records.ts';
import { membersFor, namedAgent } from '../placement/candidates.ts';

export interface JobCounts {
  readonly queued: number;
  readonly running: number;
}

/**
 * Counts by host, or by execution agent. A job that is not placed yet counts for the agent or group that it
 * names, and in a named queue for each agent that may take it.
 */
export function jobCounts({ placer, directory }: Agents, by: 'agent' | 'host'): (name: string) => JobCounts {
  const counts = new Map<string, JobCounts>();
  const countsOf = (name: string): JobCounts => counts.get(name) ?? { queued: 0, running: 0 };
  for (const { dispatch } of placer.dispatches.tickets.values()) {
    const { placement, started, abandoned } = dispatch;
    if (abandoned) continue;
    for (const name of placement ? [placement[by]] : awaited(dispatch, directory.current, by)) {
      const { queued, running } = countsOf(name);
      counts.set(name, started ? { queued, running: running + 1 } : { queued: queued + 1, running });
    }
  }
  return countsOf;
}

function awaited({ destination }: Dispatch, directory: Directory, by: 'agent' | 'host'): Iterable<string> {
  const named = namedAgent(destination);
  const agents = named === undefined ? membersFor(destination, directory).map(({ agent }) => agent) : [named];
  if (by === 'agent') return agents;
  const found = agents.map((name) => findAgent(directory, name));
  return new Set(found.flatMap((agent) => (agent?.kind === 'agent' ? agent.host : [])));
}
