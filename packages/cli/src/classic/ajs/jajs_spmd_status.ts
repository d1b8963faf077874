import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions } from '../../arguments/shared-options.ts';
import { checkHost, HOST_OPTION, TIMEOUT_OPTION, timeoutOf } from '../processes/product-options.ts';

const SAME_LIST = { en: 'Accepted; the list is the same', ja: '指定できますが、表示内容は変わりません' };

export default defineCommand({
  name: 'jajs_spmd_status',
  group: 'services',
  summary: {
    en: 'Show whether the processes and the scheduler services are up',
    ja: 'プロセスとスケジューラーサービスの状態を表示します',
  },
  notes: [
    {
      en: 'It exits 0 when all are up, 4 when some are, 8 when none is, and 1 on an error.',
      ja: '終了コードは、すべて動作中なら 0、一部だけなら 4、すべて停止なら 8、エラーなら 1 です。',
    },
  ],
  options: {
    ...HOST_OPTION,
    s: { about: SAME_LIST },
    a: { about: SAME_LIST },
    ...TIMEOUT_OPTION,
    ...sharedOptions('json'),
  },
  exclusive: [['s', 'a']],
  failureExitCode: () => 1,
  examples: [{ line: 'jajs_spmd_status -t 5', about: { en: 'A health check', ja: '死活監視' } }],
  async run({ options, warn }) {
    checkHost(options.h);
    const { showProduct } = await import('../processes/product-control.ts');
    process.exitCode = await showProduct({ timeoutMs: timeoutOf(options.t), json: options.json }, warn);
  },
});
