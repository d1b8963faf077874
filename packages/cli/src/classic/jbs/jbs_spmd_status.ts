import { defineCommand } from '../../arguments/declaration.ts';
import { printHealth } from '../processes/print-health.ts';
import { checkHost, HOST_OPTION, TIMEOUT_OPTION, timeoutOf } from '../processes/product-options.ts';

export default defineCommand({
  name: 'jbs_spmd_status',
  group: 'base',
  summary: { en: "Show whether this host's processes are up", ja: 'このホストのプロセスの状態を表示します' },
  notes: [
    {
      en: "Yakan's database, manager and agent do the work of JP1/Base. It exits 0 when all are up, 4 when some are, 8 when none is, and 1 on an error.",
      ja: 'JP1/Base の処理は Yakan のデータベース、マネージャー、エージェントが行います。終了コードは、すべて動作中なら 0、一部だけなら 4、すべて停止なら 8、エラーなら 1 です。',
    },
  ],
  options: { ...HOST_OPTION, ...TIMEOUT_OPTION },
  failureExitCode: () => 1,
  examples: [{ line: 'jbs_spmd_status -t 5', about: { en: 'A health check', ja: '死活監視' } }],
  async run({ options, warn }) {
    checkHost(options.h);
    const { processHealth } = await import('../processes/health.ts');
    const name = { en: 'Yakan processes', ja: 'Yakan のプロセス' };
    process.exitCode = printHealth([[name, await processHealth(timeoutOf(options.t))]], warn);
  },
});
