import { DAY_MS, YakanError } from '@yakan/core-model';
import type { LossRequest } from '@yakan/protocol/agent/watches.ts';
import { loadTroubles } from '@yakan/store';
import type { Manager } from '../../manager.ts';
import type { Sighting, TroubleKind } from '../trouble.ts';
import { watchSighting } from '../watch-report.ts';

/** Nothing shows that a loss has been made good, so it is listed until the next night. */
const LISTED_MS = DAY_MS;

export const watchLoss: TroubleKind = {
  eventId: 0x41f7,
  level: 'warning',
  title: { en: 'may have missed what it watches for', ja: '監視対象を見落とした可能性' },
  advice: {
    en: 'The watch goes on. See whether what it could not read should have started something, and keep rotated logs beside the log.',
    ja: '監視は続いています。読めなかった内容に起動の対象がないか確認してください。ローテーションしたログは同じディレクトリに残してください。',
  },

  find({ agents, clock }, known) {
    const fresh = [...agents.losses];
    // A log that loses records at every rotation has an event each time, and one row.
    const isReplaced = ({ unit, host, reason }: Sighting): boolean =>
      fresh.some(
        (each) => each.unit?.path === unit?.path && each.host === host && each.reason.en === reason.en,
      );
    const lasting = known.filter((each) => clock.now() - (each.since ?? 0) < LISTED_MS && !isReplaced(each));
    return [...lasting, ...fresh];
  },
};

/** Resolves once they are stored, each with its event. Until then the agent keeps them. */
export async function storeLosses(manager: Manager, host: string, request: LossRequest): Promise<void> {
  const { agents, troubles, db, services } = manager;
  const sightings: Sighting[] = [];
  for (const { id, reason } of request.losses) {
    const sighting = await watchSighting(manager, host, { watch: request.watch, reason });
    if (sighting) sightings.push({ ...sighting, key: `${sighting.key} ${id}` });
  }
  for (const sighting of sightings) agents.losses.add(sighting);
  await troubles.look();
  for (const sighting of sightings) agents.losses.delete(sighting);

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
