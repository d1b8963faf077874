import { defineCommand } from '../../arguments/declaration.ts';
import { printHealth } from '../processes/print-health.ts';
import { TIMEOUT_OPTION, timeoutOf } from '../processes/product-options.ts';

export default defineCommand({
  name: 'jevlogdstat',
  group: 'events',
  summary: {
    en: 'Show whether the agent that runs the log file traps is up',
    ja: 'ログファイルトラップを実行するエージェントの状態を表示します',
  },
  notes: [
    {
      en: 'It exits 0 when the agent answers, 1 when it does not, and 2 on an error. jevlogstat lists the traps.',
      ja: '終了コードは、エージェントが応答すれば 0、応答しなければ 1、エラーなら 2 です。トラップの一覧は jevlogstat で表示します。',
    },
  ],
  options: TIMEOUT_OPTION,
  failureExitCode: () => 2,
  examples: [{ line: 'jevlogdstat', about: { en: 'A health check', ja: '死活監視' } }],
  async run({ options, warn }) {
    const { agentHealth } = await import('../processes/health.ts');
    const name = { en: 'Log file trap management', ja: 'ログファイルトラップ管理' };
    process.exitCode = printHealth([[name, await agentHealth(timeoutOf(options.t))]], warn) && 1;
  },
});
