import { Option } from 'commander';
import { jsonOption } from '../../arguments/common-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';

export const mappingCommand: Subcommand = {
  name: 'mapping',
  summary: {
    en: 'Say which OS users run the jobs of each JP1 user on this host',
    ja: 'このホストで JP1 ユーザーのジョブを実行する OS ユーザーを設定します',
  },
  declare(command) {
    const user = say({ en: "A JP1 user, or '*' for all", ja: "JP1 ユーザー名（'*' はすべて）" });
    command
      .command('add')
      .description(say({ en: 'Map a JP1 user to OS users', ja: 'JP1 ユーザーを OS ユーザーに対応付けます' }))
      .argument('<jp1-user>', user)
      .argument(
        '<os-users>',
        say({
          en: 'Separated by commas; the first runs jobs that have no un',
          ja: 'コンマ区切りの OS ユーザー名。un のないジョブは先頭のユーザーで実行します',
        }),
      )
      .addOption(hostOption())
      .option('--replace', say({ en: 'Replace a mapping that exists', ja: '既存のマッピングを置き換えます' }))
      .action(async (name: string, osUsers: string, options: { host: string; replace?: true }) => {
        const { addMapping } = await import('./edit-mapping.ts');
        await addMapping(name, osUsers, options);
      });
    command
      .command('remove')
      .description(say({ en: "Remove a JP1 user's mapping", ja: 'JP1 ユーザーのマッピングを削除します' }))
      .argument('<jp1-user>', user)
      .addOption(hostOption())
      .action(async (name: string, { host }: { host: string }) => {
        const { removeMapping } = await import('./edit-mapping.ts');
        await removeMapping(name, host);
      });
    command
      .command('list')
      .description(say({ en: 'Show the mappings', ja: 'マッピングを表示します' }))
      .addOption(jsonOption())
      .action(async ({ json }: { json?: true }) => {
        const { listMappings } = await import('./edit-mapping.ts');
        listMappings(json === true);
      });
  },
};

function hostOption(): Option {
  const meaning = { en: 'The host of the manager that asks', ja: 'ジョブを要求するマネージャーのホスト名' };
  return new Option('--host <name>', say(meaning)).default('*');
}
