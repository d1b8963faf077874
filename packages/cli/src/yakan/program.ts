import { packageVersion } from '@yakan/service/home/package-root.ts';
import { Command } from 'commander';
import { currentLanguage, say } from '../terminal/language.ts';
import { JAPANESE_HELP } from './commander-japanese.ts';
import { SUBCOMMAND_GROUPS } from './subcommands.ts';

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
    .commandsGroup(say({ en: 'Help:', ja: 'ヘルプ:' }))
    .helpCommand(
      'help [command]',
      say({ en: 'Show the help of a command', ja: 'コマンドのヘルプを表示します' }),
    )
    .configureHelp(currentLanguage() === 'ja' ? JAPANESE_HELP : {})
    .configureOutput({ outputError: () => undefined })
    .exitOverride();
  for (const { title, commands } of SUBCOMMAND_GROUPS) {
    for (const subcommand of commands) {
      const { name, hidden, summary } = subcommand;
      const command = program.command(name, { hidden }).description(say(summary));
      subcommand.declare(command.helpGroup(`${say(title)}:`));
    }
  }
  return program;
}
