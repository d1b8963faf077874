import { encodingOption, jsonOption, positiveInteger } from '../../arguments/common-options.ts';
import { addPageOptions, addPeriodOptions } from '../../arguments/page-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import type { FileOptions } from './action-files.ts';
import type { ResultOptions } from './list-actions.ts';

export const actionsCommand: Subcommand = {
  name: 'actions',
  summary: {
    en: 'Load automated actions, and see what they did',
    ja: '自動アクションを読み込み、その結果を表示します',
  },
  declare(command) {
    const files = say({
      en: 'actdef.conf, response actions in JSON, or actnotice.conf',
      ja: 'actdef.conf、JSON の対処アクション定義、または actnotice.conf',
    });
    command
      .command('load')
      .description(
        say({
          en: 'Put these files in force, in place of the earlier ones',
          ja: 'ファイルを読み込み、以前の定義と置き換えます',
        }),
      )
      .argument('<file...>', files)
      .addOption(encodingOption())
      .addOption(jsonOption())
      .action(async (names: string[], options: FileOptions) =>
        (await import('./list-actions.ts')).load(names, options),
      );
    command
      .command('check')
      .description(
        say({
          en: 'Report the faults of files; needs no service',
          ja: 'ファイルの誤りを報告します（サービスは不要です）',
        }),
      )
      .argument('<file...>', files)
      .addOption(encodingOption())
      .addOption(jsonOption())
      .action(async (names: string[], options: FileOptions) =>
        (await import('./action-files.ts')).check(names, options),
      );
    command
      .command('convert')
      .description(
        say({
          en: 'Print automated actions as response actions, and name what cannot carry over',
          ja: '自動アクション定義を対処アクション定義に変換し、移行できない項目を示します',
        }),
      )
      .argument('<file>', 'actdef.conf')
      .addOption(encodingOption())
      .action(async (name: string, options: FileOptions) =>
        (await import('./action-files.ts')).convert(name, options),
      );
    command
      .command('list')
      .description(say({ en: 'List the actions in force', ja: '有効になっている定義を一覧表示します' }))
      .addOption(jsonOption())
      .action(async (options: FileOptions) => (await import('./list-actions.ts')).list(options));

    const results = command
      .command('results')
      .description(say({ en: 'List what became of each action', ja: 'アクションの結果を一覧表示します' }));
    addPeriodOptions(results)
      .option(
        '--name <name>',
        say({ en: 'Only this action or alert', ja: 'このアクションまたはアラートだけ' }),
      )
      .option(
        '--status <status>',
        say({ en: 'Only this status, such as error', ja: 'この状態だけ（例: error）' }),
      )
      .option(
        '--failed',
        say({
          en: 'Only those that failed, also by their exit code',
          ja: '失敗したものだけ（終了コードが 0 以外のものを含みます）',
        }),
      )
      .option(
        '--event <serial>',
        say({
          en: 'Only those of the event with this serial number',
          ja: 'この通し番号のイベントのアクションだけ',
        }),
        positiveInteger,
      )
      .option('--id <id>', say({ en: 'Only this one', ja: 'この ID だけ' }), positiveInteger);
    addPageOptions(results)
      .addOption(jsonOption())
      .action(async (options: ResultOptions) => (await import('./list-actions.ts')).results(options));

    const id = say({
      en: 'Its ID in `yakan actions results`',
      ja: '`yakan actions results` に表示される ID',
    });
    command
      .command('output')
      .description(
        say({ en: "Print what an action's command wrote", ja: 'アクションのコマンドの出力を表示します' }),
      )
      .argument('<id>', id, positiveInteger)
      .option('-f, --follow', say({ en: 'Go on until it ends', ja: '終了するまで表示を続けます' }))
      .action(async (result: number, options: { follow?: true }) =>
        (await import('./one-action.ts')).output(result, options),
      );
    command
      .command('rerun')
      .description(
        say({
          en: 'Run an action again for its event, as it is defined now',
          ja: '同じイベントに対して、アクションを現在の定義で再実行します',
        }),
      )
      .argument('<id>', id, positiveInteger)
      .addOption(jsonOption())
      .action(async (result: number, options: { json?: true }) =>
        (await import('./one-action.ts')).rerun(result, options),
      );
  },
};
