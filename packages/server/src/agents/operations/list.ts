import { formatClockMinutes } from '@yakan/core-model';
import { z } from 'zod';
import { type Call, managerOperation } from '../../operation/operation.ts';
import { byName } from '../../operation/paging.ts';
import type { WithAgents } from '../agents.ts';
import { requireAgent } from '../directory/edit-agents.ts';
import { allAgents, type Member } from '../directory/records.ts';
import type { Restriction } from '../rules/restrictions.ts';
import { type JobCounts, jobCounts } from './job-counts.ts';
import { agentKind, agentName } from './request-parts.ts';

interface Listed extends JobCounts {
  readonly name: string;
  readonly restriction: Restriction;
  readonly description: string;
}

export interface ListedAgent extends Listed {
  readonly host: string;
  readonly connected: boolean;
  readonly bands: readonly { readonly from: string; readonly to: string; readonly maxJobs: number }[];
  /** The limit at this time of day. */
  readonly maxJobs: number;
}

export interface ListedGroup extends Listed {
  readonly members: readonly Member[];
}

/** The execution agents and their groups. */
export const listAgents = managerOperation(
  { name: 'agents/list', need: 'jpq-use' },
  { only: z.strictObject({ kind: agentKind, name: agentName }).optional() },
  ({ manager }: Call<WithAgents>, { only }) => {
    const state = manager.agents.placementState();
    const countsOf = jobCounts(manager.agents, 'agent');
    const found = only ? [requireAgent(state.directory, only.kind, only.name)] : allAgents(state.directory);
    const agents: ListedAgent[] = [];
    const groups: ListedGroup[] = [];
    for (const each of found.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const { name, restriction, description } = each;
      const listed = { name, restriction, description, ...countsOf(name) };
      if (each.kind === 'group') {
        groups.push({ ...listed, members: each.members });
        continue;
      }
      agents.push({
        ...listed,
        host: each.host,
        connected: manager.agents.connections.isConnected(each.host),
        bands: manager.agents
          .bandsOf(each)
          .map((band) => ({ ...band, from: formatClockMinutes(band.from), to: formatClockMinutes(band.to) })),
        maxJobs: state.maxJobs(each),
      });
    }
    return Promise.resolve({ agents, groups });
  },
).paged({ agents: byName, groups: byName });
