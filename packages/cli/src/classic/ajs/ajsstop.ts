import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions } from '../../arguments/shared-options.ts';
import { waitForStop } from '../processes/wait-for-stop.ts';
import { chosen } from './operating/operate.ts';

/** All the letters but `-s`, and the default, are Yakan's reading. */
const MODES = { s: 'schedule', n: 'jobnets', j: 'jobs', k: 'kill', c: 'now' } as const;
const DEFAULT_MODE = MODES.n;

export default defineCommand({
  name: 'ajsstop',
  group: 'services',
  summary: { en: 'Stop a scheduler service', ja: 'スケジューラーサービスを停止します' },
  notes: [
    {
      en: 'The processes stay up. The service stays stopped, also across `yakan stop` and `yakan start`, until ajsstart or jajs_spmd starts it.',
      ja: 'プロセスは動作を続けます。`yakan stop` と `yakan start` をはさんでも、ajsstart か jajs_spmd で起動するまで停止したままです。',
    },
  ],
  options: {
    ...sharedOptions('F'),
    s: {
      about: {
        en: "After today's jobnets have ended",
        ja: '当日予定のジョブネットがすべて終了してから停止します',
      },
    },
    n: {
      about: {
        en: 'After the running jobnets have ended (default)',
        ja: '実行中のジョブネットが終了してから停止します（デフォルト）',
      },
    },
    j: {
      about: {
        en: 'After the running jobs have ended; their jobnets are interrupted',
        ja: '実行中のジョブが終了してから停止します（ジョブネットは中断されます）',
      },
    },
    k: { about: { en: 'Kill the running jobnets', ja: '実行中のジョブネットを強制終了して停止します' } },
    c: { about: { en: 'At once; running jobs go on', ja: '直ちに停止します（実行中のジョブは続行します）' } },
    r: {
      about: {
        en: 'Withdraw a stop by -s or -n that is still waiting',
        ja: '-s、-n による停止待ちを取り消します',
      },
    },
    f: { about: { en: 'Accepted; it has no effect', ja: '指定できますが、動作は変わりません' } },
    w: { about: { en: 'Wait until it has stopped', ja: '停止するまで待ちます' } },
  },
  exclusive: [['s', 'n', 'j', 'k', 'c', 'r']],
  examples: [
    {
      line: 'ajsstop -n -w',
      about: { en: 'Let the running jobnets finish, and wait', ja: '実行中のジョブネットの終了を待って停止' },
    },
  ],
  async run({ options, client, service }) {
    if (options.r) {
      await client.call('services/withdraw-stop', { service });
      return;
    }
    await client.call('services/stop', { service, mode: chosen(options, MODES) ?? DEFAULT_MODE });
    if (options.w) await waitForStop(client, service);
  },
});
