import { SHOWN_DETAILS } from '@yakan/core-model';
import { defineCommand } from '../../arguments/declaration.ts';
import { GENERATIONS } from '../../arguments/shared-options.ts';
import { currentLanguage } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';
import { OPTION_RULES, OPTIONS } from './show/options.ts';
import { failureNotes, presentationFor } from './show/presentation.ts';
import { checkOptions, listsResults, requestFor } from './show/request.ts';
import { rowsOf } from './show/row.ts';

export default defineCommand({
  name: 'ajsshow',
  group: 'running',
  summary: {
    en: 'Print the results, states and schedules of registered jobnets and their jobs',
    ja: '実行登録済みのジョブネットとジョブの実行結果、状態、予定を出力します',
  },
  notes: [
    {
      en: 'The commonest indicators are %J full name, %j name, %T type, %C status, %R return code, %S start, %E end, %# execution ID, %l registration number and %r standard error file. docs/reference/ajsshow.md lists them all. A jobnet that is not registered prints nothing.',
      ja: 'よく使うフォーマット指示子は、%J 完全名、%j 名称、%T 種別、%C 状態、%R 終了コード、%S 開始日時、%E 終了日時、%# 実行 ID、%l 実行登録番号、%r 標準エラー出力ファイル名です。一覧は docs/reference/ajsshow.md にあります。実行登録されていないジョブネットについては何も出力しません。',
    },
  ],
  options: OPTIONS,
  ...OPTION_RULES,
  operands: GENERATIONS,
  examples: [
    {
      line: 'ajsshow /grp/net',
      about: { en: 'The latest run and all its units', ja: '最新世代のジョブネットと、その配下の実行結果' },
    },
    {
      line: 'ajsshow -R -f "%J %T %C %R" /grp/net',
      about: { en: 'The same for a script', ja: '同じ内容をスクリプト向けの形式で' },
    },
    {
      line: 'ajsshow -i "%so" /grp/net/job:@A101',
      about: {
        en: "The file with a job's standard output in one run",
        ja: '指定した世代でのジョブの標準出力ファイル名',
      },
    },
    {
      line: 'ajsshow -v 2027/5 -f "%J %B %O" -RT /grp',
      about: { en: "A month's runs, past and expected", ja: '1 か月分の実績と予定' },
    },
  ],
  async run({ options, client, eachUnit }) {
    checkOptions(options);
    if (options.json) {
      const listings = await eachUnit((target) =>
        client.call('runs/show', requestFor(options, target, SHOWN_DETAILS)),
      );
      printJson({ generations: listings.flatMap(({ generations }) => generations) });
      return;
    }

    const presentation = presentationFor(options);
    // Some callers take any text on standard error for a failure, so only a person is told why.
    const explains = listsResults(options) && process.stdout.isTTY && process.stderr.isTTY;
    await eachUnit(async (target) => {
      const request = requestFor(options, target, presentation.details);
      const rows = rowsOf(await client.call('runs/show', request), currentLanguage());
      printLines(await presentation.lines(rows, request));
      if (explains) failureNotes(rows).forEach(printNote);
    });
  },
});
