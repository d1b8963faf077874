import { attemptsWithOutput } from '@yakan/store';
import { z } from 'zod';
import type { WithAgents } from '../../agents/agents.ts';
import { hostOfHome } from '../../agents/hosts/home-hosts.ts';
import type { WithHomes } from '../../homes/homes.ts';
import { type Call, managerOperation } from '../../operation/operation.ts';
import { bringOutputHere } from '../../output/kept-output.ts';

const ATTEMPTS_A_CALL = 1000;

/** Copies into this manager's home the output that lies in other managers' homes. Call it again with `next` until that is `null`. */
export const gatherOutput = managerOperation(
  { name: 'manager/gather-output', need: 'administer' },
  { after: z.string().max(200).default('') },
  async ({ manager }: Call<WithHomes & WithAgents>, { after }) => {
    const { db, homes, agents } = manager;
    const canBeAsked = homes
      .otherMachines()
      .some(({ id }) => agents.connections.isConnected(hostOfHome(id, homes)));
    const attemptIds = canBeAsked ? await attemptsWithOutput(db, after, ATTEMPTS_A_CALL) : [];
    await bringOutputHere(manager, attemptIds);
    return { next: attemptIds.at(-1) ?? null };
  },
);
