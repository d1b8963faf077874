import { shiftJisLength } from '@yakan/core-model';
import { z } from 'zod';
import { fault } from '../../operation/errors.ts';
import { type Call, managerOperation } from '../../operation/operation.ts';
import { byName } from '../../operation/paging.ts';
import type { WithAgents } from '../agents.ts';
import { deletePool, membersOf, revokePoolToken } from '../directory/edit-pools.ts';
import { agentName, auditOf } from './request-parts.ts';

export interface ListedPool {
  readonly name: string;
  /** Whether it has a token with which hosts can join. */
  readonly joinable: boolean;
  /** For each member. */
  readonly maxJobs: number;
  readonly members: readonly { readonly name: string; readonly connected: boolean }[];
}

/** A pool's name must fit in `da`. */
const pool = agentName.refine(
  (name) => shiftJisLength(name) <= 128,
  fault('a name has at most 128 bytes', '名前は 128 バイト以内で指定してください'),
);

/** Makes the token with which hosts join a pool. */
export const invitePool = managerOperation(
  { name: 'pools/invite', need: 'administer' },
  { pool, maxJobs: z.int().min(1).max(16384).optional() },
  async (call: Call<WithAgents>, request) => ({
    pool: request.pool,
    token: await call.manager.agents.enrolment.openPool(
      request.pool,
      request.maxJobs,
      auditOf(call, request),
    ),
  }),
);

/** Revokes a pool's token. */
export const revokePool = managerOperation(
  { name: 'pools/revoke', need: 'administer' },
  { pool },
  (call: Call<WithAgents>, request) =>
    call.manager.agents.directory.change(auditOf(call, request), (current) =>
      revokePoolToken(current, request.pool),
    ),
);

/** Deletes a pool. */
export const removePool = managerOperation(
  { name: 'pools/delete', need: 'administer' },
  { pool },
  (call: Call<WithAgents>, request) =>
    call.manager.agents.directory.change(auditOf(call, request), (current) =>
      deletePool(current, request.pool),
    ),
);

/** The pools of hosts for flexible jobs. */
export const listPools = managerOperation(
  { name: 'pools/list', need: 'jpq-use' },
  {},
  ({ manager }: Call<WithAgents>) => {
    const { directory, connections } = manager.agents;
    const pools = [...directory.current.pools.values()].map(({ name, tokenHash, maxJobs }): ListedPool => ({
      name,
      joinable: tokenHash !== undefined,
      maxJobs,
      members: membersOf(directory.current, name).map((member) => ({
        name: member.name,
        connected: connections.isConnected(member.name),
      })),
    }));
    return Promise.resolve({ pools: pools.sort((a, b) => (a.name < b.name ? -1 : 1)) });
  },
).paged({ pools: byName });
