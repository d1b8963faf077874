import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions, UNITS } from '../../arguments/shared-options.ts';
import { DEFINE_OPTIONS } from './definitions/define-options.ts';
import { printWarnings } from './definitions/warnings.ts';

export default defineCommand({
  name: 'ajsdelete',
  group: 'definitions',
  summary: { en: 'Delete units with all that they hold', ja: 'ユニットを配下のユニットごと削除します' },
  notes: [
    {
      en: 'An operand that holds a registered jobnet is refused whole.',
      ja: '実行登録済みのジョブネットを含む引数は、何も削除せずにエラーになります。',
    },
  ],
  options: { ...sharedOptions('F', 'R', 'L', 'T', 'G', 'N', 'J'), S: DEFINE_OPTIONS.S },
  operands: UNITS,
  examples: [
    { line: 'ajsdelete /grp/net', about: { en: 'Delete a jobnet', ja: 'ジョブネットを削除します' } },
    {
      line: 'ajsdelete -R -L /grp',
      about: {
        en: 'Delete the jobnets in a group that are not registered',
        ja: 'ジョブグループ内の未登録のジョブネットを削除します',
      },
    },
  ],
  async run({ options, client, eachUnit }) {
    await eachUnit(async (target) =>
      printWarnings(await client.call('units/delete', { ...target, suspended: options.S })),
    );
  },
});
