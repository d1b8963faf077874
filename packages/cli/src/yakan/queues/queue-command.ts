import type { Message } from '@yakan/core-model';
import type { Command } from 'commander';
import { collect, jsonOption, positiveInteger } from '../../arguments/common-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import type { Gates, QueueOptions } from './manage-queues.ts';

export const queueCommand: Subcommand = {
  name: 'queue',
  summary: {
    en: 'Manage the queues of QUEUE jobs and submit jobs',
    ja: 'QUEUE ジョブ・サブミットジョブのキューを管理します',
  },
  declare(command) {
    const about = (name: string, summary: Message): Command =>
      command
        .command(name)
        .description(say(summary))
        .argument('<name>', say({ en: 'The queue', ja: 'キュー名' }));
    const gateCommand = (name: string, to: 'open' | 'closed', summary: Message): Command =>
      about(name, summary)
        .option(
          '--entrance',
          say({ en: 'Only the way in, for new jobs', ja: '受付口（新しいジョブの登録）だけ' }),
        )
        .option(
          '--exit',
          say({ en: 'Only the way out, for queued jobs', ja: '取出口（ジョブの実行開始）だけ' }),
        )
        .action(async (queue: string, gates: Gates) =>
          (await import('./manage-queues.ts')).setGates(queue, to, gates),
        );

    withSettings(about('add', { en: 'Add a queue', ja: 'キューを追加します' })).action(
      async (name: string, options: QueueOptions) =>
        (await import('./manage-queues.ts')).addQueue(name, options),
    );
    withSettings(
      about('change', { en: 'Change the settings that are given', ja: '指定した設定を変更します' }),
    )
      .option(
        '--no-slurm',
        say({ en: 'Run the jobs on the agents again', ja: 'ジョブをエージェントで実行するように戻します' }),
      )
      .action(async (name: string, options: QueueOptions) =>
        (await import('./manage-queues.ts')).changeQueue(name, options),
      );
    about('remove', { en: 'Remove an empty queue', ja: 'ジョブのないキューを削除します' }).action(
      async (name: string) => (await import('./manage-queues.ts')).removeQueue(name),
    );
    command
      .command('list')
      .description(say({ en: 'Show the queues and their loads', ja: 'キューとジョブ数を表示します' }))
      .addOption(jsonOption())
      .action(async ({ json }: { json?: true }) =>
        (await import('./manage-queues.ts')).listQueues(json === true),
      );
    gateCommand('open', 'open', { en: 'Open the entrance and the exit', ja: '受付口と取出口を開きます' });
    gateCommand('close', 'closed', { en: 'Close the entrance and the exit', ja: '受付口と取出口を閉じます' });
  },
};

function withSettings(command: Command): Command {
  return command
    .option(
      '--max-jobs <count>',
      say({
        en: 'Jobs that it holds, running ones included (at first 1000)',
        ja: '実行中を含むジョブ数の上限（初期値 1000）',
      }),
      positiveInteger,
    )
    .option(
      '--max-running <count>',
      say({
        en: "Jobs that run at once, or 'none' (as at first)",
        ja: "同時に実行するジョブ数の上限、または 'none'（初期値）",
      }),
      (text) => (text === 'none' ? text : positiveInteger(text)),
    )
    .option(
      '--agent <name[:priority]>',
      say({
        en: 'An execution agent that serves it; may be repeated (at first @SYSTEM)',
        ja: '接続する実行エージェント（複数指定可、初期値 @SYSTEM）',
      }),
      collect,
    )
    .option(
      '--slurm <partition>',
      say({
        en: 'The agents submit the jobs to this Slurm partition',
        ja: 'エージェントからジョブを投入する Slurm のパーティション',
      }),
    )
    .option(
      '--slurm-folder <path>',
      say({
        en: "A folder shared with the nodes (at first each user's home)",
        ja: 'ノードと共有するフォルダー（初期値は各ユーザーのホーム）',
      }),
    )
    .option(
      '--sbatch <option>',
      say({
        en: 'Such as --sbatch=--time=60; may be repeated',
        ja: 'sbatch のオプション（例: --sbatch=--time=60、複数指定可）',
      }),
      collect,
    );
}
