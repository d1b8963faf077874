import { encodingOption, jsonOption } from '../../arguments/common-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import type { CheckOptions } from './check.ts';

export const checkCommand: Subcommand = {
  name: 'check',
  summary: {
    en: 'Report every fault in definition files. Needs no service',
    ja: '定義ファイルの誤りをすべて報告します。サービスの起動は不要です',
  },
  declare(command) {
    command
      .argument(
        '<file...>',
        say({ en: 'Definition files; - is standard input', ja: '定義ファイル（- は標準入力）' }),
      )
      .addOption(jsonOption())
      .addOption(encodingOption())
      .action(async (files: string[], options: CheckOptions) => {
        const { check } = await import('./check.ts');
        await check(files, options);
      });
  },
};
