import { isRevoked } from '../../agents/directory/records.ts';
import type { Scene, Sighting, TroubleKind } from '../trouble.ts';
import { shownHost, watchSighting } from '../watch-report.ts';

export const watchBlind: TroubleKind = {
  eventId: 0x41f6,
  level: 'error',
  title: { en: 'cannot see what it watches', ja: '監視対象を参照できません' },
  advice: {
    en: 'Bring back the folder, log or mail server, or mend the permissions. The watch then goes on where it left off.',
    ja: 'ディレクトリ、ログ、メールサーバーを復旧するか、アクセス権を直してください。監視は中断した位置から再開します。',
  },

  async find(scene, known) {
    const heard = [...scene.agents.desk.blindWatches()].filter(([host]) => isKnownHost(host, scene));
    const sightings = await Promise.all(
      heard.flatMap(([host, blind]) => blind.map((each) => watchSighting(scene, host, each))),
    );
    const heardHosts = new Set(heard.map(([host]) => shownHost(host, scene)));
    const isUnheard = ({ key, unit, host = '' }: Sighting): boolean =>
      !heardHosts.has(host) &&
      (unit
        ? scene.agents.desk.openTask(key) !== undefined
        : host === scene.rules.hostName || isKnownHost(host, scene));
    return [...sightings.flatMap((each) => each ?? []), ...known.filter(isUnheard)];
  },
};

function isKnownHost(host: string, scene: Scene): boolean {
  const directory = scene.agents.directory.current;
  return shownHost(host, scene) !== host || (directory.hosts.has(host) && !isRevoked(directory, host));
}
