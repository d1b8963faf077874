import type { Witness } from './checks/witness.ts';
import type { Database } from './world/database.ts';
import type { Network } from './world/network.ts';

/** What the stand-ins for Node's modules and the store reach, for the seed being run. */
export const scene = {} as { network: Network; database: Database; witness: Witness };
