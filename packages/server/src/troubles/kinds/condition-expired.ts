import { DAY_MS, formatWallTime, instant } from '@yakan/core-model';
import type { LogEntry } from '@yakan/scheduler';
import { endedMonitorings } from '@yakan/store';
import type { Sighting, TroubleKind } from '../trouble.ts';

export const conditionExpired: TroubleKind = {
  eventId: 0x41f1,
  level: 'error',
  title: { en: 'did not run: its start condition expired', ja: '起動条件が成立しないまま監視終了' },
  advice: {
    en: 'Find out why its file or event did not come. To run the jobnet without it, use `ajsentry -n`.',
    ja: 'ファイルやイベントが届かなかった原因を調べてください。起動条件なしで実行するには `ajsentry -n` を使います。',
  },
  after: ['monitoring-ended'],

  /** It reads the log, since retention may delete the generation in the very step that ends it. */
  async find({ db, services, clock, rules }) {
    const found = await Promise.all(
      services.map(async (service) => {
        const ended = await endedMonitorings(db, service.name, instant(clock.now() - DAY_MS));
        const expired = (ended as LogEntry[]).filter(({ status }) => status === 'unexec-monitor');
        if (expired.length === 0) return [];
        return service.read((view) =>
          expired.map(({ at, path = '/', execId = '' }): Sighting => {
            const time = formatWallTime(at, rules.zone);
            const hasRunSince = view
              .runsOf(path)
              .some(({ monitor, root }) => !monitor && (root.startedAt ?? 0) >= at);
            return {
              key: execId,
              unit: { service: service.name, path, root: path, execId },
              since: at,
              reason: {
                en: `monitoring ended at ${time}, and the condition was never met`,
                ja: `起動条件が一度も成立しないまま、${time} に監視が終了しました`,
              },
              isSettled: hasRunSince,
            };
          }),
        );
      }),
    );
    return found.flat();
  },
};
