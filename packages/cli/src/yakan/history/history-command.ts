import { Option } from 'commander';
import { jsonOption } from '../../arguments/common-options.ts';
import { dateOption, serviceOption } from '../../arguments/date-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import type { HistoryOptions } from './history.ts';

export const historyCommand: Subcommand = {
  name: 'history',
  summary: {
    en: 'List past runs from the ledger, whatever generations are kept',
    ja: '保存世代数に関係なく、実行記録から過去の実行を一覧表示します',
  },
  declare(command) {
    command
      .argument(
        '[path]',
        say({
          en: '[service:]name of a job group, jobnet or job (default: all)',
          ja: 'ジョブグループ、ジョブネット、ジョブの [サービス名:]ユニット名（省略時はすべて）',
        }),
      )
      .addOption(dateOption('--from', { en: 'The first execution date', ja: '最初の実行日' }))
      .addOption(dateOption('--to', { en: 'The last execution date', ja: '最後の実行日' }))
      .option('--jobs', say({ en: 'List jobs and their attempts too', ja: 'ジョブとその実行回も表示します' }))
      .addOption(serviceOption())
      .addOption(jsonOption())
      .addOption(new Option('--csv', say({ en: 'Print CSV', ja: 'CSV で出力します' })).conflicts('json'))
      .action(async (operand: string | undefined, options: HistoryOptions) => {
        const { history } = await import('./history.ts');
        await history(operand, options);
      });
  },
};
