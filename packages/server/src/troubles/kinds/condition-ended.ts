import { DAY_MS, formatWallTime, instant, type Instant, type Status, type UnitPath } from '@yakan/core-model';
import type { LogEntry, ServiceView } from '@yakan/scheduler';
import { endedMonitorings } from '@yakan/store';
import type { TroubleKind, TroubleReport, TroubleSources } from '../trouble.ts';

export const conditionExpired: TroubleKind = {
  eventId: 0x41f1,
  level: 'error',
  title: { en: 'did not run: its start condition expired', ja: '起動条件が成立しないまま監視終了' },
  advice: {
    en: 'Find out why its file or event did not come. To run the jobnet without it, use `ajsentry -n`.',
    ja: 'ファイルやイベントが届かなかった原因を調べてください。起動条件なしで実行するには `ajsentry -n` を使います。',
  },
  after: ['monitoring-ended'],

  find: (sources) =>
    monitoringsThatEnded(sources, 'unexec-monitor', (view, path, at, time) => ({
      reason: {
        en: `monitoring ended at ${time}, and the condition was never met`,
        ja: `起動条件が一度も成立しないまま、${time} に監視が終了しました`,
      },
      isSettled: view.runsOf(path).some(({ monitor, root }) => !monitor && (root.startedAt ?? 0) >= at),
    })),
};

/** JP1 counts an interrupted monitoring as a normal end, yet from then on nothing watches. */
export const conditionStopped: TroubleKind = {
  eventId: 0x41f8,
  level: 'warning',
  title: { en: 'is not monitoring its start condition', ja: '起動条件の監視中断' },
  advice: {
    en: 'What arrives before its next start time starts nothing. To monitor again now, use `ajsentry -n` with `-m` and `-k`, or `ajsplan -q` with them while it is planned.',
    ja: '次の開始時刻までに届いたものでは起動しません。すぐに監視を再開するには、`-m` と `-k` を付けて `ajsentry -n`（計画実行登録中は `ajsplan -q`）を実行します。',
  },
  after: ['monitoring-ended'],
  find: (sources) =>
    monitoringsThatEnded(sources, 'monitor-intrpt', (view, path, _, time) => ({
      reason: { en: `monitoring was interrupted at ${time}`, ja: `${time} に監視が中断されました` },
      isSettled:
        !view.registrations.get(path) || view.runsOf(path).some(({ root }) => root.status === 'monitoring'),
    })),
};

/** It reads the last day's log, since retention may delete the generation in the very step that ends it. */
async function monitoringsThatEnded(
  { db, services, clock, rules }: TroubleSources,
  status: Status,
  describe: (
    view: ServiceView,
    path: UnitPath,
    at: Instant,
    time: string,
  ) => Pick<TroubleReport, 'reason' | 'isSettled'>,
): Promise<TroubleReport[]> {
  const found = await Promise.all(
    services.map(async (service) => {
      const logged = await endedMonitorings(db, service.name, instant(clock.now() - DAY_MS));
      const ended = (logged as LogEntry[]).filter((entry) => entry.status === status);
      if (ended.length === 0) return [];
      return service.read((view) =>
        ended.map(({ at, path = '/', execId = '' }): TroubleReport => ({
          key: execId,
          unit: { service: service.name, path, root: path, execId },
          since: at,
          ...describe(view, path, at, formatWallTime(at, rules.zone)),
        })),
      );
    }),
  );
  return found.flat();
}
