import { jsonOption } from '../../arguments/common-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';

export const snmpCommand: Subcommand = {
  name: 'snmp',
  summary: {
    en: 'Manage the conversion of SNMP traps to events',
    ja: 'SNMP トラップのイベント変換を管理します',
  },
  declare(command) {
    command
      .command('reload')
      .description(
        say({
          en: "Check the files in the snmp folder of the manager's home, and put them in force",
          ja: 'マネージャーのホームの snmp フォルダーにあるファイルを検査し、反映します',
        }),
      )
      .option('--check', say({ en: 'Only check them', ja: '検査だけを行います' }))
      .addOption(jsonOption())
      .action(async (options: { check?: true; json?: true }) => {
        const { reloadSnmp } = await import('./reload-snmp.ts');
        await reloadSnmp(options);
      });
  },
};
