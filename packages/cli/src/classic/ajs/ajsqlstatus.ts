import { defineCommand } from '../../arguments/declaration.ts';
import { printHealth } from '../processes/print-health.ts';
import { checkHost, HOST_OPTION, TIMEOUT_OPTION, timeoutOf } from '../processes/product-options.ts';

const AGENT = { en: 'Queueless agent service', ja: 'キューレスエージェントサービス' };
const TRANSFER = { en: 'Queueless file transfer service', ja: 'キューレスファイル転送サービス' };

export default defineCommand({
  name: 'ajsqlstatus',
  group: 'agents',
  summary: {
    en: 'Show whether this host can run queueless jobs',
    ja: 'このホストでキューレスジョブを実行できるかを表示します',
  },
  notes: [
    {
      en: "The agent runs them, and the manager transfers their files. An agent's host has only the first line. It exits 0 when all are active, 4 when some are, 8 when none is, and 1 on an error.",
      ja: 'ジョブはエージェントが実行し、ファイルはマネージャーが転送します。エージェントのホストでは 1 行目だけを表示します。終了コードは、すべて動作中なら 0、一部だけなら 4、すべて停止なら 8、エラーなら 1 です。',
    },
  ],
  options: { ...HOST_OPTION, ...TIMEOUT_OPTION },
  failureExitCode: () => 1,
  examples: [
    {
      line: "ajsqlstatus | grep 'Queueless agent service.* active'",
      about: { en: 'A health check', ja: '死活監視' },
    },
  ],
  async run({ options, warn }) {
    checkHost(options.h);
    const { agentHealth, isAgentHost, managerHealth } = await import('../processes/health.ts');
    const timeoutMs = timeoutOf(options.t);
    const [agent, manager] = await Promise.all([
      agentHealth(timeoutMs),
      !isAgentHost() && managerHealth(timeoutMs),
    ]);
    process.exitCode = printHealth(
      [[AGENT, agent], ...(manager ? [[TRANSFER, manager] as const] : [])],
      warn,
    );
  },
});
