import { defineCommand } from '../../arguments/declaration.ts';
import { checkHost } from '../processes/product-options.ts';

export default defineCommand({
  name: 'jajs_start',
  group: 'services',
  summary: {
    en: "Start Yakan, as JP1's start script does",
    ja: 'JP1 の起動スクリプトと同様に Yakan を起動します',
  },
  notes: [{ en: 'It is jajs_spmd without options.', ja: 'オプションなしの jajs_spmd と同じです。' }],
  options: {},
  examples: [{ line: 'jajs_start', about: { en: 'Start after maintenance', ja: '保守の後に起動' } }],
  async run(invocation) {
    checkHost(undefined);
    const { startProcesses, startSchedulers } = await import('../processes/product-control.ts');
    await startProcesses('hot');
    await startSchedulers(undefined, 'hot', invocation);
  },
});
