import type { RestoreOptions } from '@yakan/service/backup/restore-backup.ts';
import { Option } from 'commander';
import { jsonOption } from '../../arguments/common-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';

export const backupCommand: Subcommand = {
  name: 'backup',
  summary: {
    en: 'Save the database, the settings and job output in one file, also while the service runs',
    ja: 'データベース、設定、ジョブの出力を 1 つのファイルに保存します（サービスの動作中も可）',
  },
  declare(command) {
    command
      .argument('<file>', say({ en: 'The file to write', ja: '出力先のファイル' }))
      .option('--no-output', say({ en: 'Leave out the output of jobs', ja: 'ジョブの出力を含めません' }))
      .addOption(jsonOption())
      .action(async (file: string, { output, json }: { output: boolean; json?: true }) => {
        const { takeBackup } = await import('@yakan/service/backup/take-backup.ts');
        const { printContents } = await import('./print-backup.ts');
        printContents(file, await takeBackup(file, { output }), json);
      });
  },
};

export const restoreCommand: Subcommand = {
  name: 'restore',
  summary: {
    en: 'Load a backup into this home and its database, with execution suppressed',
    ja: 'バックアップをこのホームとデータベースに、実行抑止の状態でリストアします',
  },
  declare(command) {
    const check = say({
      en: 'Only check that the file is whole and can be restored',
      ja: 'ファイルが壊れておらず、リストアできることの確認だけを行います',
    });
    command
      .argument('<file>', say({ en: 'What `yakan backup` wrote', ja: '`yakan backup` で作成したファイル' }))
      .option(
        '--replace',
        say({ en: 'Delete the data that the database holds', ja: 'データベースの今のデータを削除します' }),
      )
      .option(
        '--resume',
        say({
          en: 'For a move to another database: the service has not run since the backup, so its runs go on',
          ja: 'データベースの移行用です。バックアップ後にサービスを起動していないものとして、実行中の世代を続行します',
        }),
      )
      .addOption(new Option('--check', check).conflicts(['replace', 'resume']))
      .addOption(jsonOption())
      .action(async (file: string, options: RestoreOptions & { check?: true; json?: true }) => {
        const { checkBackup, restoreBackup } = await import('@yakan/service/backup/restore-backup.ts');
        const { printContents, printRestored } = await import('./print-backup.ts');
        if (options.check) printContents(file, await checkBackup(file), options.json);
        else printRestored(file, await restoreBackup(file, options), options.json);
      });
  },
};
