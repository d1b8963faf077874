import { DISK_ADVICE, diskShortage, type DiskSpace } from '@yakan/core-model';
import type { TroubleKind, TroubleReport } from '../trouble.ts';

/** A shortage lasts until there is this much more than the limit, so that a disk at the limit has one event. */
const RECOVERY_MARGIN = 1.25;

export const diskLow: TroubleKind = {
  eventId: 0x41f4,
  level: 'warning',
  title: { en: 'has a disk that is nearly full', ja: 'ディスクの空きが不足' },
  advice: DISK_ADVICE,

  find({ disks, agents, rules }, known) {
    const hosts = [...agents.directory.current.hosts.values()].filter(
      ({ revokedAt }) => revokedAt === undefined,
    );
    const ofAgents = hosts.flatMap(({ name }) => {
      const reported = agents.connections.disksOf(name);
      return reported ? shortages(name, reported, known) : known.filter(({ host }) => host === name);
    });
    return [...shortages(rules.hostName, disks(), known), ...ofAgents];
  },
};

/** A warning that becomes an error is told again. It then stays an error until the shortage is over. */
function shortages(
  host: string,
  disks: readonly DiskSpace[],
  known: readonly TroubleReport[],
): TroubleReport[] {
  return disks.flatMap((disk) => {
    const keyOf = (level: string): string => `${host} ${disk.folder} ${level}`;
    const isKnown = (level: string): boolean => known.some(({ key }) => key === keyOf(level));
    const lasting = diskShortage(disk, RECOVERY_MARGIN);
    const now = diskShortage(disk);
    if (!lasting || (!now && !isKnown('warning') && !isKnown('error'))) return [];
    const level = now?.level === 'error' || isKnown('error') ? 'error' : 'warning';
    return [{ key: keyOf(level), host, level, reason: (now ?? lasting).message }];
  });
}
