import { YakanError } from '@yakan/core-model';
import { CommanderError } from 'commander';
import { helpHint, printFailure } from '../terminal/failure.ts';
import { runMain } from '../terminal/run-main.ts';
import { usageFault } from './commander-japanese.ts';
import { createProgram } from './program.ts';
import { SUBCOMMAND_GROUPS } from './subcommands.ts';

const FAILURE_EXIT_CODE = 1;
const USAGE_EXIT_CODE = 2;

export async function runYakan(words: readonly string[]): Promise<void> {
  const subcommand = SUBCOMMAND_GROUPS.flatMap(({ commands }) => commands).find(
    ({ name }) => name === words[0],
  );
  await runMain(
    async () => {
      await createProgram().parseAsync(words, { from: 'user' });
    },
    (error) => {
      if (!(error instanceof CommanderError)) {
        printFailure(error);
        process.exitCode = subcommand?.failureExitCode ?? FAILURE_EXIT_CODE;
      } else if (error.exitCode !== 0) {
        // Given no command at all, commander has already printed the help.
        if (error.code !== 'commander.help') printFailure(usageError(error, subcommand?.name));
        process.exitCode = subcommand?.failureExitCode ?? USAGE_EXIT_CODE;
      }
    },
  );
}

function usageError({ message }: CommanderError, subcommand: string | undefined): YakanError {
  const { en, ja } = usageFault(message);
  return new YakanError(
    'bad-argument',
    { en, ja: `コマンドの指定に誤りがあります: ${ja}` },
    helpHint(subcommand ? `yakan ${subcommand}` : 'yakan'),
  );
}
