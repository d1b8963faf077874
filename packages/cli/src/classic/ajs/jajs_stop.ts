import { defineCommand } from '../../arguments/declaration.ts';
import { checkHost } from '../processes/product-options.ts';

export default defineCommand({
  name: 'jajs_stop',
  group: 'services',
  summary: {
    en: "Stop Yakan, as JP1's stop script does",
    ja: 'JP1 の停止スクリプトと同様に Yakan を停止します',
  },
  notes: [
    {
      en: 'It is jajs_spmd_stop without options: running jobs go on.',
      ja: 'オプションなしの jajs_spmd_stop と同じです。実行中のジョブは続行します。',
    },
  ],
  options: {},
  examples: [{ line: 'jajs_stop', about: { en: 'Stop before maintenance', ja: '保守の前に停止' } }],
  async run({ warn }) {
    checkHost(undefined);
    const { stopProcesses } = await import('../processes/product-control.ts');
    await stopProcesses('now', warn);
  },
});
