import { formatInstant, ROOT_PATH, type UnitPath } from '@yakan/core-model';
import { takeSnapshot } from '@yakan/scheduler';
import type { WithAgents } from '../../agents/agents.ts';
import { usualWithin } from '../../ledger/usual-durations.ts';
import { type ServiceCall, serviceOperation } from '../../operation/operation.ts';

export interface ServiceSnapshot {
  readonly name: string;
  /** Opaque: only `yakan rehearse` of the same release reads it. */
  readonly state: string;
  /** How long each unit usually takes. */
  readonly averageMs: Readonly<Record<UnitPath, number>>;
}

/** What a rehearsal starts from. The other services come too: they share the agent, and answer connectors. */
export const snapshotForRehearsal = serviceOperation(
  { name: 'rehearsal/snapshot', need: 'view-all' },
  {},
  async ({ manager, service }: ServiceCall<WithAgents>) => {
    const snapshotOf = async (each: typeof service): Promise<ServiceSnapshot> => {
      const statistics = await usualWithin(manager, each, ROOT_PATH);
      const averageMs = Object.fromEntries([...statistics].map(([path, { averageMs }]) => [path, averageMs]));
      return { name: each.name, state: await each.read(takeSnapshot), averageMs };
    };
    return {
      service: await snapshotOf(service),
      others: await Promise.all(
        manager.services.filter((each) => each.name !== service.name).map(snapshotOf),
      ),
      maxJobs: manager.agents.localMaxJobs,
      takenAt: formatInstant(manager.clock.now(), manager.rules.zone),
    };
  },
);
