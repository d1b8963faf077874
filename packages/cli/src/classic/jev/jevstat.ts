import { defineCommand } from '../../arguments/declaration.ts';
import { requireThisHost } from '../../arguments/own-host.ts';
import { printHealth } from '../processes/print-health.ts';
import { HOST_OPTION, TIMEOUT_OPTION, timeoutOf } from '../processes/product-options.ts';

export default defineCommand({
  name: 'jevstat',
  group: 'events',
  summary: {
    en: 'Show whether this host takes JP1 events',
    ja: 'このホストが JP1 イベントを受け付けられるかを表示します',
  },
  notes: [
    {
      en: "It exits 0 when the manager answers and reaches its database, 4 when it runs but does not, 8 when it is stopped, and 1 on an error. On an agent's host it goes by the agent.",
      ja: '終了コードは、マネージャーが応答しデータベースに接続できれば 0、起動しているが処理できなければ 4、停止中なら 8、エラーなら 1 です。エージェントのホストではエージェントの状態を調べます。',
    },
  ],
  options: TIMEOUT_OPTION,
  optionsAnywhere: true,
  operands: {
    name: 'server',
    kind: 'text',
    count: 'at-most-one',
    about: HOST_OPTION.h.about,
  },
  failureExitCode: () => 1,
  examples: [{ line: 'jevstat localhost -t 5', about: { en: 'A health check', ja: '死活監視' } }],
  async run({ options, operands: [server], warn }) {
    requireThisHost(server ?? process.env.JP1_HOSTNAME, 'jevstat', process.env);
    const { eventHealth } = await import('../processes/health.ts');
    const name = { en: 'Event service', ja: 'イベントサービス' };
    process.exitCode = printHealth([[name, await eventHealth(timeoutOf(options.t))]], warn);
  },
});
