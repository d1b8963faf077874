import { jsonOption } from '../../arguments/common-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';

export const keyCommand: Subcommand = {
  name: 'key',
  summary: {
    en: 'Manage the keys that stored secrets are encrypted with',
    ja: '保存する秘密情報を暗号化する鍵を管理します',
  },
  declare(command) {
    command
      .command('add')
      .description(
        say({
          en: "Add another home's keys to this one, and decrypt what a restore could not",
          ja: '別のホームの鍵をこのホームに追加し、リストア時に復号できなかったものを復号します',
        }),
      )
      .argument(
        '<file>',
        say({ en: "A copy of that home's secret-key", ja: 'そのホームの secret-key の控え' }),
      )
      .addOption(jsonOption())
      .action(async (file: string, { json }: { json?: true }) => {
        const { addKeyFile } = await import('./add-keys.ts');
        addKeyFile(file, json);
      });
  },
};
