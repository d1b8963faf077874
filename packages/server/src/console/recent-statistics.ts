import { MINUTE_MS, type UnitPath } from '@yakan/core-model';
import { unitStatisticsWithin } from '@yakan/store';
import type { ServiceCall } from '../api/operation.ts';
import type { Statistics } from '../listing/estimates.ts';
import type { Manager } from '../manager.ts';

const kept = new WeakMap<Manager, { readonly at: number; readonly byJobnet: Map<string, Statistics> }>();

/** The usual durations in a root jobnet, up to a minute old: pages ask often, and averages move slowly. */
export async function recentStatistics(
  { manager, service }: ServiceCall,
  path: UnitPath,
): Promise<Statistics> {
  const now = manager.clock.now();
  let recent = kept.get(manager);
  if (!recent || Math.abs(now - recent.at) > MINUTE_MS)
    kept.set(manager, (recent = { at: now, byJobnet: new Map() }));
  const key = service.name + path;
  const statistics = recent.byJobnet.get(key) ?? (await unitStatisticsWithin(manager.db, service.name, path));
  recent.byJobnet.set(key, statistics);
  return statistics;
}
