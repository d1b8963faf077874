import { formatInstant, LOCAL_AGENT } from '@yakan/core-model';
import { stuckRuns } from '@yakan/scheduler';
import type { WithAgents } from '../../agents/agents.ts';
import { type Call, managerOperation } from '../../operation/operation.ts';

/** What `yakan doctor` cannot learn from the other operations. */
export const diagnose = managerOperation(
  { name: 'manager/diagnose', need: 'administer' },
  {},
  async ({ manager: { services, agents, rules } }: Call<WithAgents>) => {
    const stuck = await Promise.all(
      services.map(async (service) =>
        (await service.read(stuckRuns)).map(({ since, reason = null, ...run }) => ({
          service: service.name,
          ...run,
          since: formatInstant(since, rules.zone),
          reason,
        })),
      ),
    );
    const hosts = [
      { name: LOCAL_AGENT, pool: undefined, joinedAt: 0, revokedAt: undefined },
      ...agents.directory.current.hosts.values(),
    ];
    return {
      stuckRuns: stuck.flat(),
      // The members of a pool come and go, so one that is away is no fault.
      hosts: hosts
        .filter(({ joinedAt, revokedAt }) => joinedAt !== undefined && revokedAt === undefined)
        .filter(({ name, pool }) => pool === undefined || agents.connections.isConnected(name))
        .map(({ name }) => ({
          name,
          connected: agents.connections.isConnected(name),
          clockAheadMs: agents.connections.clockAheadMs(name) ?? null,
        })),
    };
  },
);
