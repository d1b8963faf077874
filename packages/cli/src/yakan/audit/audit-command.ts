import { jsonOption } from '../../arguments/common-options.ts';
import { addPageOptions, addPeriodOptions } from '../../arguments/page-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import type { AuditOptions } from './audit.ts';

export const auditCommand: Subcommand = {
  name: 'audit',
  summary: {
    en: 'List who changed or operated what, and when',
    ja: 'いつ誰が何を変更・操作したかを一覧表示します',
  },
  declare(command) {
    addPeriodOptions(command)
      .option('--user <name>', say({ en: 'Only this JP1 user', ja: 'この JP1 ユーザーだけ' }))
      .option(
        '--unit <path>',
        say({ en: 'Only this unit and those below it', ja: 'このユニットとその配下だけ' }),
      )
      .option(
        '--operation <name>',
        say({
          en: 'Only this operation, such as runs/rerun, or all of runs',
          ja: 'この操作だけ（例: runs/rerun。runs なら runs/ で始まるすべて）',
        }),
      )
      .option(
        '--service <name>',
        say({ en: 'Only this scheduler service', ja: 'このスケジューラーサービスだけ' }),
      );
    addPageOptions(command)
      .addOption(jsonOption())
      .action(async (options: AuditOptions) => {
        const { audit } = await import('./audit.ts');
        await audit(options);
      });
  },
};
