import { MINUTE_MS, type UnitPath } from '@yakan/core-model';
import type { ExecId, Statistics } from '@yakan/scheduler';
import { usualWithin } from '../ledger/usual-durations.ts';
import type { Manager } from '../manager.ts';
import type { ServiceCall } from '../operation/operation.ts';

const kept = new WeakMap<Manager, { readonly at: number; readonly byJobnet: Map<string, Statistics> }>();

/** The usual durations in a root jobnet, up to a minute old: pages ask often, and averages move slowly. */
export async function recentStatistics(
  { manager, service }: ServiceCall,
  path: UnitPath,
  except?: ExecId,
): Promise<Statistics> {
  const now = manager.clock.now();
  let recent = kept.get(manager);
  if (!recent || Math.abs(now - recent.at) > MINUTE_MS)
    kept.set(manager, (recent = { at: now, byJobnet: new Map() }));
  const key = `${service.name}${path}:${except ?? ''}`;
  const statistics = recent.byJobnet.get(key) ?? (await usualWithin(manager, service, path, except));
  recent.byJobnet.set(key, statistics);
  return statistics;
}
