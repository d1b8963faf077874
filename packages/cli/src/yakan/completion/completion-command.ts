import { Argument } from 'commander';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import { printLines, write } from '../../terminal/output.ts';

export const completionCommand: Subcommand = {
  name: 'completion',
  summary: {
    en: 'Print the shell completion for yakan and the classic commands',
    ja: 'yakan と従来のコマンドのシェル補完スクリプトを出力します',
  },
  declare(command) {
    const about = say({
      en: 'Load it with `eval "$(yakan completion bash)"`',
      ja: '`eval "$(yakan completion bash)"` で読み込みます',
    });
    command
      .addArgument(new Argument('<shell>', about).choices(['bash', 'zsh']))
      .action(async (shell: 'bash' | 'zsh') => {
        const { COMPLETION_SCRIPTS } = await import('./completion-scripts.ts');
        write(COMPLETION_SCRIPTS[shell]);
      });
  },
};

/** What the completion scripts call on each Tab. */
export const completeCommand: Subcommand = {
  name: 'complete',
  hidden: true,
  summary: { en: 'Complete a command line', ja: 'コマンドラインを補完します' },
  declare(command) {
    command.arguments('<line> [replaced]').action(async (line: string, replaced: string | undefined) => {
      const { complete } = await import('./complete.ts');
      const { kind, words } = await complete(command.parent ?? command, line, replaced);
      printLines([kind, ...words]);
    });
  },
};
