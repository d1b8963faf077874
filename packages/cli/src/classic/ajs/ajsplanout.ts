import { formatDay } from '@yakan/core-model';
import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions, UNITS } from '../../arguments/shared-options.ts';
import { DATE } from '../../arguments/values.ts';
import { printJson, printLines } from '../../terminal/output.ts';
import { changeScript, changeTable } from './operating/plan-listing.ts';

export default defineCommand({
  name: 'ajsplanout',
  group: 'running',
  summary: {
    en: 'List the temporary changes to a jobnet and its contents',
    ja: 'ジョブネットとその配下の一時変更を一覧表示します',
  },
  options: {
    ...sharedOptions('F'),
    b: {
      value: DATE,
      about: { en: 'Only runs from this execution date on', ja: 'この実行日以降の世代だけを対象にします' },
    },
    d: { about: { en: 'As a table (default)', ja: '表形式で出力します（デフォルト）' } },
    c: {
      about: {
        en: 'As ajsplan commands. -q, and changes to runs that have started, are comments',
        ja: 'ajsplan コマンドの形式で出力します。-q と、開始済みの世代への変更はコメントになります',
      },
    },
    ...sharedOptions('R', 'E', 'T', 'json'),
  },
  exclusive: [['d', 'c', 'json']],
  operands: { ...UNITS, count: 'one' },
  examples: [
    {
      line: 'ajsplanout -c /grp/net > changes.sh',
      about: { en: 'Save the changes before registering the jobnet anew', ja: '再登録の前に一時変更を保存' },
    },
  ],
  async run({ options, client, eachUnit }) {
    const from = options.b === undefined ? undefined : formatDay(options.b);
    await eachUnit(async (target) => {
      const listing = await client.call('plans/list', { ...target, from });
      if (options.json) printJson(listing);
      else printLines((options.c ? changeScript : changeTable)(listing));
    });
  },
});
