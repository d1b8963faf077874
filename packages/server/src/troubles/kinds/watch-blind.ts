import { isRevoked } from '../../agents/directory/records.ts';
import type { TroubleKind, TroubleReport, TroubleSources } from '../trouble.ts';
import { shownHost, watchReport } from '../watch-report.ts';

export const watchBlind: TroubleKind = {
  eventId: 0x41f6,
  level: 'error',
  title: { en: 'cannot see what it watches', ja: '監視対象を参照できません' },
  advice: {
    en: 'Bring back the folder, log or mail server, or mend the permissions. The watch then goes on where it left off.',
    ja: 'ディレクトリ、ログ、メールサーバーを復旧するか、アクセス権を直してください。監視は中断した位置から再開します。',
  },

  async find(sources, known) {
    const heard = [...sources.agents.connections.blindWatches()].filter(([host]) =>
      isKnownHost(host, sources),
    );
    const reports = await Promise.all(
      heard.flatMap(([host, blind]) => blind.map((each) => watchReport(sources, host, each))),
    );
    const heardHosts = new Set(heard.map(([host]) => shownHost(host, sources)));
    const isUnheard = ({ key, unit, host = '' }: TroubleReport): boolean =>
      !heardHosts.has(host) &&
      (unit
        ? sources.agents.connections.openTask(key) !== undefined
        : host === sources.rules.hostName || isKnownHost(host, sources));
    return [...reports.flatMap((each) => each ?? []), ...known.filter(isUnheard)];
  },
};

function isKnownHost(host: string, sources: TroubleSources): boolean {
  const directory = sources.agents.directory.current;
  return shownHost(host, sources) !== host || (directory.hosts.has(host) && !isRevoked(directory, host));
}
