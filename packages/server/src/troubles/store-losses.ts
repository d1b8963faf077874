import { YakanError } from '@yakan/core-model';
import type { LossRequest } from '@yakan/protocol/agent/watches.ts';
import { loadTroubles } from '@yakan/store';
import type { Scene, Sighting } from './trouble.ts';
import type { WithTroubles } from './troubles.ts';
import { watchSighting } from './watch-report.ts';

/** Resolves once the losses are stored, each with its event. Until then the agent keeps them. */
export async function storeLosses(
  manager: Scene & WithTroubles,
  host: string,
  request: LossRequest,
): Promise<void> {
  const { troubles, db, services } = manager;
  const sightings: Sighting[] = [];
  for (const { id, reason } of request.losses) {
    const sighting = await watchSighting(manager, host, { watch: request.watch, reason });
    if (sighting) sightings.push({ ...sighting, key: `${sighting.key} ${id}` });
  }
  for (const sighting of sightings) troubles.losses.add(sighting);
  await troubles.look();
  for (const sighting of sightings) troubles.losses.delete(sighting);

  const stored = await loadTroubles(
    db,
    services.map(({ name }) => name),
  );
  const keys = new Set(stored.map(({ key }) => key));
  if (sightings.every(({ key }) => keys.has(key))) return;
  throw new YakanError('wrong-state', {
    en: 'The loss cannot be stored just now.',
    ja: '見落としの記録を現在は保存できません。',
  });
}
