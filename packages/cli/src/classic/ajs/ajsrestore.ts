import { join } from 'node:path';
import { parentPath, type UnitPath, YakanError } from '@yakan/core-model';
import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions } from '../../arguments/shared-options.ts';
import { readTexts } from '../../files/definition-files.ts';
import { printLines } from '../../terminal/output.ts';
import { BOX_OPTIONS, type BoxFile, boxFolder, listBox } from './definitions/backup-box.ts';
import { defineFiles } from './definitions/define-files.ts';
import { DEFINE_OPTIONS, onExistingOf } from './definitions/define-options.ts';

export default defineCommand({
  name: 'ajsrestore',
  group: 'transfer',
  summary: { en: 'Define units again from a backup box', ja: '退避ボックスからユニットを回復します' },
  notes: [
    {
      en: 'The units of one parent are restored together or not at all.',
      ja: '同じ親を持つユニットは、すべて回復されるか、まったく回復されないかのどちらかです。',
    },
  ],
  options: {
    ...sharedOptions('F'),
    ...DEFINE_OPTIONS,
    d: {
      ...DEFINE_OPTIONS.d,
      about: {
        en: 'The unit to restore under (default: where each was)',
        ja: '回復先のユニット（省略時は退避元）',
      },
    },
    t: {
      about: { en: 'Only list the files and their units', ja: 'ファイルとユニット名の一覧だけを出力します' },
    },
    ...BOX_OPTIONS,
  },
  exclusive: [['i', 'e', 'f']],
  operands: {
    name: 'file',
    kind: 'text',
    count: 'any',
    about: {
      en: 'Files of the box, such as 0001 (default: all)',
      ja: '0001 などの退避ファイル名（省略時はすべて）',
    },
  },
  examples: [
    {
      line: 'ajsrestore -t -n nightly',
      about: { en: 'See what a box holds', ja: '退避ボックスの内容を確認します' },
    },
    {
      line: 'ajsrestore -f -n nightly 0002',
      about: { en: 'Put one unit back as it was', ja: 'ユニットを 1 つ、退避時の状態に戻します' },
    },
  ],
  async run({ options, operands, client, service: defaultService, each, unitNamed }) {
    const box = boxFolder(options);
    const files = chosenFiles(box, operands);
    if (options.t) {
      printLines(files.map(({ name, path = '-' }) => `${name} ${path}`));
      return;
    }
    const destination = options.d === undefined ? undefined : unitNamed(options.d);
    const service = destination?.service ?? defaultService;
    const byParent = new Map<UnitPath, string[]>();
    for (const { name, path } of files) {
      const file = join(box, name);
      const parent = destination?.unit ?? parentPath(path ?? noOrigin(file));
      byParent.set(parent, [...(byParent.get(parent) ?? []), file]);
    }
    // In the order of their names, parents come before what is restored into them.
    await each([...byParent.keys()].sort(), async (parent) => {
      const texts = await readTexts(byParent.get(parent) ?? [], options.encoding);
      await defineFiles(
        client,
        { service, parent, files: texts },
        { onExisting: onExistingOf(options), suspended: options.S },
      );
    });
  },
});

function chosenFiles(box: string, names: readonly string[]): BoxFile[] {
  const files = listBox(box);
  const missing = names.find((name) => !files.some((file) => file.name === name));
  if (missing === undefined && files.length > 0)
    return files.filter(({ name }) => names.length === 0 || names.includes(name));
  throw new YakanError(
    'bad-file',
    missing === undefined
      ? { en: `The backup box ${box} is empty.`, ja: `退避ボックス ${box} は空です。` }
      : {
          en: `The backup box ${box} has no file ${missing}.`,
          ja: `退避ボックス ${box} に ${missing} はありません。`,
        },
  );
}

function noOrigin(file: string): never {
  throw new YakanError(
    'bad-file',
    { en: `The box does not say where ${file} came from.`, ja: `${file} の退避元が記録されていません。` },
    { en: 'Name the destination with -d.', ja: '-d で回復先を指定してください。' },
  );
}
