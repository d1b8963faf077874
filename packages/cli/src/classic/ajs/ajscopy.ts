import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions, UNITS } from '../../arguments/shared-options.ts';
import { nonEmpty } from '../../arguments/values.ts';
import { MODE } from './definitions/change-options.ts';
import { DEFINE_OPTIONS } from './definitions/define-options.ts';
import { printWarnings } from './definitions/warnings.ts';

export default defineCommand({
  name: 'ajscopy',
  group: 'definitions',
  summary: { en: 'Copy, move or rename units', ja: 'ユニットをコピー、移動、または名前変更します' },
  options: {
    ...sharedOptions('F'),
    m: {
      value: MODE,
      about: {
        en: 'Permission mode for every unit that arrives',
        ja: 'コピー先のすべてのユニットに設定する許可モード',
      },
    },
    c: { about: { en: 'Copy (the default)', ja: 'コピーします（デフォルト）' } },
    v: { about: { en: 'Move or rename', ja: '移動または名前変更します' } },
    S: DEFINE_OPTIONS.S,
    ...sharedOptions('R', 'L', 'E', 'T', 'G', 'N', 'J'),
    o: {
      value: nonEmpty('destination'),
      required: true,
      about: {
        en: 'The new parent if it exists, and else the new name',
        ja: '存在するユニットならコピー先の親、存在しなければ新しい名前',
      },
    },
  },
  exclusive: [['c', 'v']],
  excludes: { v: ['E'] },
  operands: UNITS,
  examples: [
    {
      line: 'ajscopy -o /test /grp/net',
      about: { en: 'Copy a jobnet into a group', ja: 'ジョブネットをジョブグループへコピーします' },
    },
    {
      line: 'ajscopy -v -o /grp/net/import /grp/net/load',
      about: { en: 'Rename a job, keeping its relations', ja: '関連を保ったままジョブの名前を変更します' },
    },
  ],
  async run({ options, operands, client, eachUnit, unitNamed }) {
    const destination = unitNamed(options.o);
    const copy = {
      to: destination.unit,
      toService: destination.service,
      into: operands.length > 1,
      move: options.v,
      mode: options.m,
      suspended: options.S,
    };
    await eachUnit(async (target) => printWarnings(await client.call('units/copy', { ...target, ...copy })));
  },
});
