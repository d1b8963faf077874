import { Argument, Option } from 'commander';
import { encodingOption, jsonOption } from '../../arguments/common-options.ts';
import { addMacro, wholeNumber } from '../../arguments/run-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import { NO_RESULT_EXIT_CODE } from '../../terminal/result-code.ts';
import type { LogsOptions } from './logs.ts';
import type { RunOptions } from './run.ts';
import type { WatchOptions } from './watch.ts';

export const runCommand: Subcommand = {
  name: 'run',
  summary: {
    en: 'Run one root jobnet now, from its definition files. Needs no service',
    ja: '定義ファイルのルートジョブネットを 1 つ、今すぐ実行します。サービスの起動は不要です',
  },
  failureExitCode: NO_RESULT_EXIT_CODE,
  declare(command) {
    command
      .argument(
        '<file...>',
        say({ en: 'Definition files; - is standard input', ja: '定義ファイル（- は標準入力）' }),
      )
      .option(
        '--unit <path>',
        say({
          en: 'The root jobnet, where there are several',
          ja: '実行するルートジョブネット（複数ある場合）',
        }),
      )
      .option(
        '--max-jobs <n>',
        say({
          en: 'How many jobs may run at once (default: 5)',
          ja: '同時に実行するジョブの数（省略時は 5）',
        }),
        wholeNumber('--max-jobs', 1),
      )
      .option(
        '--local-agents',
        say({
          en: 'Run jobs on this host whichever agent they name (ex). Without it such jobs fail',
          ja: '実行エージェント（ex）の指定にかかわらず、ジョブをこのホストで実行します。省略すると、そのジョブは起動失敗になります',
        }),
      )
      .option(
        '--macro <name=value>',
        say({
          en: 'Set a macro variable, as in AJS2DATE=20270501. May be repeated',
          ja: 'マクロ変数を設定します（例: AJS2DATE=20270501）。複数指定できます',
        }),
        addMacro,
      )
      .option(
        '--logs',
        say({
          en: 'Print what each job wrote, before the result',
          ja: '結果の前に、各ジョブの出力を表示します',
        }),
      )
      .addOption(jsonOption())
      .addOption(encodingOption())
      .action(async (files: string[], options: RunOptions) => {
        const { run } = await import('./run.ts');
        await run(files, options);
      });
  },
};

export const watchCommand: Subcommand = {
  name: 'watch',
  summary: {
    en: 'Show a run as a live tree until it ends, and exit with its result',
    ja: '実行状況をツリーで表示し続け、終了したらその結果を終了コードで返します',
  },
  failureExitCode: NO_RESULT_EXIT_CODE,
  declare(command) {
    command
      .addArgument(unitArgument())
      .addOption(nextOption())
      .addOption(jsonOption())
      .action(async (operand: string, options: WatchOptions) => {
        const { watch } = await import('./watch.ts');
        await watch(operand, options);
      });
  },
};

export const logsCommand: Subcommand = {
  name: 'logs',
  summary: {
    en: 'Print what a job wrote, or each job of a jobnet',
    ja: 'ジョブの出力、またはジョブネット配下の各ジョブの出力を表示します',
  },
  declare(command) {
    command
      .addArgument(unitArgument())
      .option(
        '-f, --follow',
        say({ en: 'Go on until the unit has ended', ja: 'ユニットが終了するまで表示し続けます' }),
      )
      .option(
        '--attempt <n>',
        say({
          en: 'This attempt, counted from 1 (default: the latest)',
          ja: '何回目の実行を表示するか（省略時は最新）',
        }),
        wholeNumber('--attempt', 1),
      )
      .addOption(
        new Option('--stdout', say({ en: 'Only standard output', ja: '標準出力だけを表示します' })).conflicts(
          'stderr',
        ),
      )
      .option(
        '--stderr',
        say({
          en: 'Only standard error, printed to standard output',
          ja: '標準エラー出力だけを、標準出力に表示します',
        }),
      )
      .option(
        '--tail <n>',
        say({ en: 'Begin this many lines from the end', ja: '末尾の指定した行数から表示します' }),
        wholeNumber('--tail', 0),
      )
      .addOption(nextOption())
      .action(async (operand: string, options: LogsOptions) => {
        const { logs } = await import('./logs.ts');
        await logs(operand, options);
      });
  },
};

function unitArgument(): Argument {
  return new Argument(
    '<path>',
    say({
      en: '[service:]name[:@ID] of a jobnet or job. Without an execution ID: the running generation, else the latest',
      ja: 'ジョブネットまたはジョブの [サービス名:]ユニット名[:@実行ID]。実行 ID の省略時は実行中の世代、なければ最新の世代',
    }),
  );
}

function nextOption(): Option {
  return new Option(
    '--next',
    say({
      en: 'If no generation is running, take the next one and not the latest',
      ja: '実行中の世代がなければ、最新の世代ではなく次回の世代を対象にします',
    }),
  );
}
