import { InvalidArgumentError } from 'commander';
import { jsonOption } from '../program/common-options.ts';
import type { Subcommand } from '../program/subcommand.ts';
import { say } from '../terminal/language.ts';
import type { AuditOptions } from './audit.ts';

export const auditCommand: Subcommand = {
  name: 'audit',
  summary: {
    en: 'List who changed or operated what, and when',
    ja: 'いつ誰が何を変更・操作したかを一覧表示します',
  },
  declare(command) {
    command
      .option(
        '--from <time>',
        say({
          en: 'From this date or time, such as "2027-05-01 03:00"',
          ja: 'この日時以降（例: "2027-05-01 03:00"）',
        }),
      )
      .option(
        '--to <time>',
        say({ en: 'Up to and including this date or time', ja: 'この日時まで（その日時を含みます）' }),
      )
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
      )
      .option(
        '--limit <count>',
        say({
          en: 'How many of the latest records, up to 10000',
          ja: '新しいものから何件表示するか（10000 件まで）',
        }),
        wholeNumber,
        100,
      )
      .option(
        '--before <id>',
        say({ en: 'The page before this record', ja: 'この ID より前のページ' }),
        wholeNumber,
      )
      .addOption(jsonOption())
      .action(async (options: AuditOptions) => {
        const { audit } = await import('./audit.ts');
        await audit(options);
      });
  },
};

function wholeNumber(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError(
    say({ en: 'Give a whole number from 1.', ja: '1 以上の整数を指定してください。' }),
  );
}
