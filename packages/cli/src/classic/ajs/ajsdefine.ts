import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions } from '../../arguments/shared-options.ts';
import { readTexts } from '../../files/definition-files.ts';
import { checkFiles, defineFiles } from './definitions/define-files.ts';
import { DEFINE_OPTIONS, onExistingOf } from './definitions/define-options.ts';

export default defineCommand({
  name: 'ajsdefine',
  group: 'definitions',
  summary: { en: 'Define units from definition files', ja: '定義ファイルからユニットを定義します' },
  notes: [
    {
      en: 'The files are stored together or not at all. Success prints nothing, unless a part of the definition will not run or has no effect.',
      ja: 'ファイルはすべて保存されるか、まったく保存されないかのどちらかです。実行されない箇所や無効な指定がない限り、成功時は何も出力しません。',
    },
  ],
  options: {
    ...sharedOptions('F'),
    x: { about: { en: 'Define the units (the default)', ja: 'ユニットを定義します（デフォルト）' } },
    t: { about: { en: 'Only check the files', ja: 'ファイルの検査だけを行います' } },
    p: {
      about: {
        en: 'Accepted for scripts; changes nothing',
        ja: '互換性のために受け付けます。動作は変わりません',
      },
    },
    ...DEFINE_OPTIONS,
  },
  exclusive: [
    ['x', 't'],
    ['i', 'e', 'f'],
  ],
  operands: {
    name: 'file',
    kind: 'file',
    count: 'any',
    about: { en: 'Definition files (default: standard input)', ja: '定義ファイル（省略時は標準入力）' },
  },
  examples: [
    {
      line: 'ajsdefine -f -d /grp net.txt',
      about: {
        en: 'Define a jobnet in a job group, or replace it',
        ja: 'ジョブグループにジョブネットを定義（上書き）します',
      },
    },
    {
      line: 'ajsprint -a /grp/net | ajsdefine -F AJSROOT2',
      about: { en: 'Copy a jobnet to another service', ja: 'ジョブネットを別のサービスへコピーします' },
    },
  ],
  async run({ options, operands, client, unitNamed }) {
    const { service, unit: parent } = unitNamed(options.d ?? `/${process.env.AJSPATH ?? ''}`);
    const files = await readTexts(operands.length > 0 ? operands : ['-'], options.encoding);
    if (options.t) await checkFiles(client, { service, parent, files }, onExistingOf(options));
    else
      await defineFiles(
        client,
        { service, parent, files },
        { onExisting: onExistingOf(options), suspended: options.S },
      );
  },
});
