import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions, UNITS } from '../../arguments/shared-options.ts';
import { printJson, printLines } from '../../terminal/output.ts';

export default defineCommand({
  name: 'ajsname',
  group: 'definitions',
  summary: { en: 'Print the full names of units', ja: 'ユニットの完全名を出力します' },
  options: sharedOptions('F', 'R', 'L', 'E', 'T', 'G', 'N', 'J', 'json'),
  operands: UNITS,
  examples: [
    {
      line: 'ajsname -R -G /grp',
      about: {
        en: 'A job group and all the groups in it',
        ja: 'ジョブグループと、その配下のすべてのジョブグループ',
      },
    },
    {
      line: 'ajsname -E "/grp/*"',
      about: {
        en: 'The registered jobnets directly in a group',
        ja: 'ジョブグループ直下の実行登録済みジョブネット',
      },
    },
  ],
  async run({ options, client, eachUnit }) {
    const found = await eachUnit(async (target) => {
      const { units } = await client.call('units/list', target);
      if (!options.json) printLines(units.map(({ path }) => path));
      return units;
    });
    if (options.json) printJson({ units: found.flat() });
  },
});
