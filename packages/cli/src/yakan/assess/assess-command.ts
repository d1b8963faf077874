import { encodingOption, jsonOption } from '../../arguments/common-options.ts';
import { dateOption, hoursOption, zoneOption } from '../../arguments/date-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import type { AssessOptions } from './assess.ts';

export const assessCommand: Subcommand = {
  name: 'assess',
  summary: {
    en: 'Report what it takes to move JP1 definitions to Yakan, with a year of run dates. Needs no service',
    ja: 'JP1 の定義を Yakan に移行するために必要なことと、1 年分の実行日を報告します。サービスの起動は不要です',
  },
  failureExitCode: 2,
  declare(command) {
    command
      .argument(
        '<file...>',
        say({
          en: 'Definition files, workbooks, or folders of them; - is standard input',
          ja: '定義ファイル、ワークブック、またはそれらのフォルダー（- は標準入力）',
        }),
      )
      .option(
        '--html <file>',
        say({
          en: 'Also write the whole report as one HTML file',
          ja: 'レポート全体を 1 つの HTML ファイルにも出力します',
        }),
      )
      .addOption(
        dateOption('--from', {
          en: 'The first day of the year of dates (default: today)',
          ja: '実行日を求める 1 年の初日（省略時は今日）',
        }),
      )
      .addOption(zoneOption())
      .addOption(hoursOption())
      .addOption(jsonOption())
      .addOption(encodingOption())
      .action(async (files: string[], options: AssessOptions) => {
        const { assess } = await import('./assess.ts');
        await assess(files, options);
      });
  },
};
