import { writeWholeFile, writingTo } from '@yakan/system/files/whole-file.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import { inOutputForm, OUTPUT_OPTIONS } from '../../arguments/output-form.ts';
import { UNITS } from '../../arguments/shared-options.ts';
import { nonEmpty } from '../../arguments/values.ts';
import { formatPackage } from './definitions/package-file.ts';

export default defineCommand({
  name: 'ajsexport',
  group: 'transfer',
  summary: {
    en: 'Write units to a package for ajsimport',
    ja: 'ユニットを ajsimport 用のパッケージに書き出します',
  },
  options: {
    o: {
      value: nonEmpty('package'),
      required: true,
      about: { en: 'The file to write', ja: '出力するファイル' },
    },
    ...OUTPUT_OPTIONS,
  },
  operands: { ...UNITS, count: 'one' },
  examples: [
    {
      line: 'ajsexport -o net.pkg AJSROOT1:/grp/net',
      about: { en: 'Package a jobnet', ja: 'ジョブネットをパッケージにします' },
    },
  ],
  async run({ options, client, eachUnit }) {
    await eachUnit(async (target) => {
      const { units } = await client.call('units/export', target);
      const content = inOutputForm(formatPackage(target.service, units), options);
      await writingTo(options.o, () => writeWholeFile(options.o, content));
    });
  },
});
