import { write } from '../../terminal/output.ts';
import { defineCommand } from '../framework/declaration.ts';
import { sharedOptions, UNITS } from '../framework/shared-options.ts';

export default defineCommand({
  name: 'ajsprint',
  summary: { en: 'Print the definitions of units', ja: 'ユニットの定義を出力します' },
  options: {
    a: {
      about: {
        en: 'The unit and all below it, as ajsdefine reads them (the default)',
        ja: 'ユニットとその配下を ajsdefine の形式で出力します（デフォルト）',
      },
    },
    ...sharedOptions('F', 'J', 'N', 'G', 'R', 'L', 'E', 'T'),
  },
  operands: UNITS,
  examples: [{ line: 'ajsprint -a "/*" > all.txt', about: { en: 'Every definition', ja: 'すべての定義' } }],
  async run({ client, eachUnit }) {
    await eachUnit(async (target) => {
      for (const { text } of (await client.call('units/export', target)).units) write(text);
    });
  },
});
