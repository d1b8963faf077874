import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions } from '../../arguments/shared-options.ts';
import { choice } from '../../arguments/values.ts';
import { chosen } from './operating/operate.ts';

export default defineCommand({
  name: 'ajsstart',
  group: 'services',
  summary: {
    en: 'Start a scheduler service that ajsstop has stopped',
    ja: 'ajsstop で停止したスケジューラーサービスを起動します',
  },
  notes: [
    {
      en: 'The start is warm unless -R or -c is given: jobs that are still running become unknown, and their jobnets are interrupted. The manager must be running; jajs_spmd starts it.',
      ja: '-R も -c も指定しない場合はウォームスタートです。実行中のままのジョブは終了状態不明になり、そのジョブネットは中断されます。マネージャーは jajs_spmd で起動しておいてください。',
    },
  ],
  options: {
    c: {
      about: {
        en: 'Cold start: erase all registrations and results',
        ja: 'コールドスタートします（実行登録と実行結果をすべて削除します）',
      },
    },
    o: { about: { en: 'Skip the runs whose time has passed', ja: '開始予定時刻を過ぎた世代を実行しません' } },
    t: {
      about: {
        en: "Skip those, and the rest of today's",
        ja: '予定時刻を過ぎた世代と、当日の残りの世代を実行しません',
      },
    },
    ...sharedOptions('F'),
    s: {
      value: choice('none', 'EXEC'),
      about: {
        en: 'EXEC: start with execution suppressed (default: none)',
        ja: 'EXEC はジョブの実行を抑止して起動します（省略時は none）',
      },
    },
    w: {
      about: {
        en: 'Wait until it has started, as the command always does',
        ja: '起動の完了を待ちます（省略しても待ちます）',
      },
    },
    R: {
      about: {
        en: 'Hot start: what was running goes on. -o and -t have no effect',
        ja: 'ホットスタートします（実行中のものは続行します）。-o と -t は無効です',
      },
    },
    D: {
      about: {
        en: 'Disaster recovery: start with execution suppressed',
        ja: 'ディザスターリカバリースタートします（ジョブの実行を抑止して起動します）',
      },
    },
  },
  exclusive: [['c', 'o', 't']],
  excludes: { c: ['R', 'D'] },
  examples: [
    { line: 'ajsstart -R -F AJSROOT2', about: { en: 'Go on where it stopped', ja: '停止した時点から続行' } },
  ],
  async run({ options, client, service }) {
    await client.call('services/start', {
      service,
      mode: chosen(options, { c: 'cold', R: 'hot' }) ?? 'warm',
      leaveOut: chosen(options, { o: 'overdue', t: 'today' }),
      suppressed: options.D || options.s === 'EXEC',
    });
  },
});
