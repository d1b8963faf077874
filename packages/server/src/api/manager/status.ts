import { LOCAL_AGENT } from '@yakan/core-model';
import { isReachable } from '@yakan/store';
import { managerOperation } from '../operation.ts';

/** The state of the manager, its database and its local agent. */
export const managerStatus = managerOperation({}, async ({ manager: { db, agents } }) => ({
  // A standby answers this too, at the gate.
  role: 'active' as 'active' | 'standby',
  database: (await isReachable(db)) ? ('up' as const) : ('down' as const),
  agentConnected: agents.desk.isConnected(LOCAL_AGENT),
  runningJobs: agents.desk.runningJobs,
  // A client asks before it sends a change again.
  keepsRequestKeys: true,
}));
