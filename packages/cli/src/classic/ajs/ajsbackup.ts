import { YakanError } from '@yakan/core-model';
import { writingTo } from '@yakan/system/files/whole-file.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import { inOutputForm, OUTPUT_OPTIONS } from '../../arguments/output-form.ts';
import { sharedOptions, UNITS } from '../../arguments/shared-options.ts';
import { appendToBox, BOX_OPTIONS, boxFolder, makeBox } from './definitions/backup-box.ts';
import { onExistingOf } from './definitions/define-options.ts';

export default defineCommand({
  name: 'ajsbackup',
  group: 'transfer',
  summary: {
    en: 'Save the definitions of units in a backup box',
    ja: 'ユニットの定義を退避ボックスに退避します',
  },
  notes: [
    {
      en: 'If any operand fails, nothing is written.',
      ja: 'エラーになる引数が 1 つでもあれば、何も書き込みません。',
    },
  ],
  options: {
    ...sharedOptions('F', 'R', 'E', 'L', 'T', 'G', 'N', 'J'),
    i: {
      about: {
        en: 'If the backup exists, ask before replacing it',
        ja: '退避データがすでにある場合は確認します',
      },
    },
    e: {
      about: {
        en: 'If the backup exists, fail (the default)',
        ja: '退避データがすでにある場合はエラーにします（デフォルト）',
      },
    },
    f: { about: { en: 'If the backup exists, replace it', ja: '退避データがすでにある場合は上書きします' } },
    m: { about: { en: 'Make a new box (the default)', ja: '退避ボックスを新しく作ります（デフォルト）' } },
    a: { about: { en: 'Add to the box', ja: '退避ボックスに追加します' } },
    ...BOX_OPTIONS,
    ...OUTPUT_OPTIONS,
  },
  exclusive: [
    ['i', 'e', 'f'],
    ['m', 'a'],
  ],
  operands: UNITS,
  examples: [
    {
      line: 'ajsbackup -f -n nightly "/*"',
      about: { en: 'Save every definition', ja: 'すべての定義を退避します' },
    },
  ],
  async run({ options, operands, client, eachUnit }) {
    const found = await eachUnit(async (target) => (await client.call('units/export', target)).units);
    // A part of what was asked for must not take the place of a whole backup.
    if (found.length < operands.length) return;
    const units = [...new Map(found.flat().map((unit) => [unit.path, unit])).values()];
    if (units.length === 0) {
      throw new YakanError('unit-not-found', {
        en: 'The options select no unit, so nothing was saved.',
        ja: '条件に合うユニットがないため、何も退避しませんでした。',
      });
    }
    const saved = units.map(({ path, text }) => ({ path, text: inOutputForm(text, options) }));
    const box = boxFolder(options);
    await writingTo(box, () => (options.a ? appendToBox : makeBox)(box, saved, onExistingOf(options)));
  },
});
