import { parentPath } from '@yakan/core-model';
import { defineCommand } from '../../arguments/declaration.ts';
import { nonEmpty } from '../../arguments/values.ts';
import { readTexts } from '../../files/definition-files.ts';
import { defineFiles } from './definitions/define-files.ts';
import { DEFINE_OPTIONS } from './definitions/define-options.ts';
import { parsePackage, placePackage } from './definitions/package-file.ts';

export default defineCommand({
  name: 'ajsimport',
  group: 'transfer',
  summary: {
    en: 'Define units from a package of ajsexport',
    ja: 'ajsexport のパッケージからユニットを定義します',
  },
  options: {
    f: DEFINE_OPTIONS.f,
    S: DEFINE_OPTIONS.S,
    i: {
      value: nonEmpty('package'),
      required: true,
      about: { en: 'The file to read', ja: '入力するファイル' },
    },
  },
  operands: {
    name: 'unit',
    kind: 'unit',
    count: 'at-most-one',
    about: {
      en: 'The [service:]name that the unit gets, or a job group to put it in (default: as it was exported)',
      ja: '定義する [サービス名:]ユニット名、または定義先のジョブグループ（省略時はエクスポート元と同じ）',
    },
  },
  examples: [
    {
      line: 'ajsimport -f -i net.pkg AJSROOT2:/grp/net',
      about: { en: 'Bring a jobnet into another service', ja: 'ジョブネットを別のサービスに取り込みます' },
    },
  ],
  async run({ options, operands: [operand], client, service: defaultService, unitNamed }) {
    const [file] = await readTexts([options.i]);
    const exported = parsePackage(options.i, file?.text ?? '');
    const destination = operand === undefined ? undefined : unitNamed(operand);
    const service = (destination ?? exported).service ?? defaultService;
    const { parent, text } = destination
      ? await placePackage(client, exported, destination)
      : { parent: parentPath(exported.paths[0]), text: exported.text };
    await defineFiles(
      client,
      { service, parent, files: [{ name: options.i, text }] },
      { onExisting: options.f ? 'replace' : 'fail', suspended: options.S },
    );
  },
});
