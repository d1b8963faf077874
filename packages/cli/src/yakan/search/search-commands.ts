import type { Command } from 'commander';
import { collect, encodingOption, jsonOption } from '../../arguments/common-options.ts';
import { serviceOption } from '../../arguments/date-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import type { FindOptions } from './find.ts';
import type { ImpactOptions } from './impact.ts';

/** The last argument and the options of a command that reads either files or the service. */
export function withSource(command: Command): Command {
  return command
    .argument(
      '[file...]',
      say({
        en: 'Definition files or folders (default: the service)',
        ja: '定義ファイルまたはフォルダー（省略時はサービスの定義）',
      }),
    )
    .addOption(serviceOption())
    .addOption(encodingOption());
}

export const impactCommand: Subcommand = {
  name: 'impact',
  summary: {
    en: 'List all that a unit waits for, and all that waits for it',
    ja: 'ユニットの先行・後続となるユニットをすべて表示します',
  },
  declare(command) {
    withSource(command.argument('<path>', say({ en: 'The full name of a unit', ja: 'ユニット完全名' })))
      .addOption(jsonOption())
      .action(async (path: string, files: string[], options: ImpactOptions) => {
        const { impact } = await import('./impact.ts');
        await impact(path, files, options);
      });
  },
};

export const findCommand: Subcommand = {
  name: 'find',
  summary: {
    en: 'Search for units by name, type, any key or text',
    ja: 'ユニットを名前・種別・任意のキー・文字列で検索します',
  },
  failureExitCode: 2,
  declare(command) {
    withSource(command)
      .option(
        '--unit <path>',
        say({
          en: 'Search at and below this unit (default: /)',
          ja: 'このユニット以下を検索します（省略時は /）',
        }),
      )
      .option(
        '--name <pattern>',
        say({ en: 'A regular expression for the name', ja: 'ユニット名の正規表現' }),
      )
      .option(
        '--type <type>',
        say({
          en: 'A ty code, or group, jobnet or job. Repeat it for any of several',
          ja: 'ty の値、または group、jobnet、job。複数指定はどれかに一致',
        }),
        collect,
      )
      .option(
        '--key <key[=pattern]>',
        say({
          en: 'A key that is written, or whose value matches. Repeat it for all of several',
          ja: '指定されているキー、または値が一致するキー。複数指定はすべてに一致',
        }),
        collect,
      )
      .option(
        '--text <pattern>',
        say({ en: 'In the name or in any value', ja: 'ユニット名または任意の値に含まれる正規表現' }),
      )
      .option(
        '--literal',
        say({ en: 'Patterns are plain text', ja: '正規表現ではなく文字列として検索します' }),
      )
      .option('-i, --ignore-case', say({ en: 'Ignore case', ja: '大文字と小文字を区別しません' }))
      .addOption(jsonOption())
      .action(async (files: string[], options: FindOptions) => {
        const { find } = await import('./find.ts');
        await find(files, options);
      });
  },
};
