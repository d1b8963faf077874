import { encodingOption, jsonOption } from '../../arguments/common-options.ts';
import { dateOption, hoursOption, serviceOption, zoneOption } from '../../arguments/date-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import type { WhyOptions } from './why.ts';

export const whyCommand: Subcommand = {
  name: 'why',
  summary: {
    en: 'Explain why a unit did or did not run on a day, or what it is waiting for',
    ja: 'ユニットがその日に実行された理由・されなかった理由や、何を待っているかを説明します',
  },
  declare(command) {
    command
      .argument(
        '<path>',
        say({
          en: '[service:]name of a jobnet or job',
          ja: 'ジョブネットまたはジョブの [サービス名:]ユニット名',
        }),
      )
      .addOption(
        dateOption('--date', { en: 'The execution date (default: today)', ja: '実行日（省略時は今日）' }),
      )
      .addOption(serviceOption().conflicts('file'))
      .option(
        '--file <file...>',
        say({
          en: 'Answer from these definition files, with no service',
          ja: 'サービスではなく、この定義ファイルから答えます',
        }),
      )
      .addOption(zoneOption())
      .addOption(hoursOption())
      .addOption(encodingOption())
      .addOption(jsonOption())
      .action(async (operand: string, options: WhyOptions) => {
        const { why } = await import('./why.ts');
        await why(operand, options);
      });
  },
};
