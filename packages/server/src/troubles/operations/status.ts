import { EVERY_GROUP, LOCAL_AGENT } from '@yakan/core-model';
import { isReachable } from '@yakan/store';
import { visibilityByService } from '../../access/guarded-service.ts';
import type { WithAgents } from '../../agents/agents.ts';
import { type Call, managerOperation } from '../../operation/operation.ts';

/** The state of the manager, its database and its local agent. */
export const managerStatus = managerOperation(
  { name: 'manager/status', need: 'signed-in' },
  {},
  async (call: Call<WithAgents>) => ({
    // A standby answers this too, in `ActiveCheck`.
    role: 'active' as 'active' | 'standby',
    database: (await isReachable(call.manager.db)) ? ('up' as const) : ('down' as const),
    agentConnected: call.manager.agents.connections.isConnected(LOCAL_AGENT),
    runningJobs: await runningJobs(call),
    // A client asks before it sends a change again.
    keepsRequestKeys: true,
  }),
);

/** Counts the running jobs that the caller may view. */
async function runningJobs(call: Call<WithAgents>): Promise<number> {
  const { connections, placer } = call.manager.agents;
  if (call.rights.holds('view', EVERY_GROUP)) return connections.runningJobs;
  const visibilities = await visibilityByService(call);
  return [...placer.dispatches.tickets.values()].filter(
    ({ service, dispatch: { started, abandoned, path } }) =>
      started && !abandoned && visibilities.get(service)?.sees(path),
  ).length;
}
