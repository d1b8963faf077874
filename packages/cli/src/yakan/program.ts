import { packageVersion } from '@yakan/service/home/package-root.ts';
import { Command } from 'commander';
import { currentLanguage, say } from '../terminal/language.ts';
import { SUBCOMMANDS } from './subcommands.ts';

const JAPANESE_TITLES: Readonly<Record<string, string>> = {
  'Usage:': '使い方:',
  'Arguments:': '引数:',
  'Options:': 'オプション:',
  'Commands:': 'コマンド:',
};

/** The `yakan` command. It throws where commander would print an error or end the process. */
export function createProgram(): Command {
  const showHelp = say({ en: 'Show this help', ja: 'このヘルプを表示します' });
  const program = new Command('yakan')
    .description(
      say({
        en: 'An open job scheduler that runs JP1/AJS3 definitions and commands unchanged',
        ja: 'JP1/AJS3 の定義とコマンドをそのまま実行できる、オープンなジョブスケジューラー',
      }),
    )
    .version(packageVersion(), '-V, --version', say({ en: 'Show the version', ja: 'バージョンを表示します' }))
    .helpOption('-h, --help', showHelp)
    .helpCommand(
      'help [command]',
      say({ en: 'Show the help of a command', ja: 'コマンドのヘルプを表示します' }),
    )
    .configureHelp({
      styleTitle: (title) => (currentLanguage() === 'ja' ? (JAPANESE_TITLES[title] ?? title) : title),
    })
    .configureOutput({ outputError: () => undefined })
    .exitOverride();
  for (const subcommand of SUBCOMMANDS) {
    const { name, hidden, summary } = subcommand;
    subcommand.declare(program.command(name, { hidden }).description(say(summary)));
  }
  return program;
}
