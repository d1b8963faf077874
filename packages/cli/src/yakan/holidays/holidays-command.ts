import { YakanError } from '@yakan/core-model';
import { type Command, Option } from 'commander';
import { encodingOption, jsonOption } from '../../arguments/common-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { FIRST_YEAR, integer, LAST_YEAR } from '../../arguments/values.ts';
import { say } from '../../terminal/language.ts';
import { datesOption } from '../changes/change-commands.ts';
import type { ImportOptions, LoadOptions } from './load-holidays.ts';

export const holidaysCommand: Subcommand = {
  name: 'holidays',
  summary: {
    en: "Load holidays into a job group's calendar",
    ja: '祝日や休業日をジョブグループのカレンダーに取り込みます',
  },
  declare(command) {
    const group = say({
      en: '[service:]job group; / is for all',
      ja: '[サービス名:]ジョブグループ名（/ は全体）',
    });
    command
      .command('list', { isDefault: true })
      .description(
        say({
          en: 'Show how far the dated entries of each calendar reach',
          ja: '各カレンダーの日付指定がいつまであるかを表示します',
        }),
      )
      .argument('[group]', group, '/')
      .addOption(jsonOption())
      .action(async (name: string, options: { json?: true }) => {
        const { listHolidays } = await import('./list-holidays.ts');
        await listHolidays(name, options);
      });

    const japan = command
      .command('japan')
      .description(
        say({
          en: "Close Japan's public holidays, by default this year's and next year's",
          ja: '日本の祝日を休業日にします（省略時は今年と来年）',
        }),
      )
      .argument('<group>', group);
    withLoadOptions(japan).action(async (name: string, options: LoadOptions) => {
      const { loadJapan } = await import('./load-holidays.ts');
      await loadJapan(name, options);
    });

    const file = command
      .command('import')
      .description(
        say({
          en: 'Close the days of an iCalendar or CSV file',
          ja: 'iCalendar または CSV ファイルの日を休業日にします',
        }),
      )
      .argument('<group>', group)
      .argument('<file>', say({ en: 'The file; - is standard input', ja: 'ファイル（- は標準入力）' }));
    withLoadOptions(file)
      .addOption(encodingOption())
      .option(
        '--column <number>',
        say({ en: 'The CSV column that holds the dates, from 1', ja: '日付がある CSV の列（1 から）' }),
        parseColumn,
      )
      .addOption(
        new Option(
          '--date-order <order>',
          say({
            en: 'How to read a CSV date such as 05/03/2027',
            ja: 'CSV の 05/03/2027 のような日付の月日の順序',
          }),
        ).choices(['mdy', 'dmy']),
      )
      .action(async (name: string, path: string, options: ImportOptions) => {
        const { loadFile } = await import('./load-holidays.ts');
        await loadFile(name, path, options);
      });
  },
};

function withLoadOptions(command: Command): Command {
  return command
    .option('--from <year>', say({ en: 'The first year', ja: '最初の年' }), parseYear)
    .option('--to <year>', say({ en: 'The last year', ja: '最後の年' }), parseYear)
    .option(
      '--overwrite',
      say({
        en: 'Close even a date that was opened on purpose',
        ja: '日付で運用日に指定されている日も休業日にします',
      }),
    )
    .option(
      '--dry-run',
      say({ en: 'List the days, and change nothing', ja: '対象の日を表示するだけで、変更しません' }),
    )
    .addOption(datesOption())
    .addOption(jsonOption());
}

function parseYear(text: string): number {
  const year = integer('year', FIRST_YEAR, LAST_YEAR).parse(text);
  if (year !== undefined) return year;
  throw new YakanError('bad-argument', {
    en: `"${text}" is not a year from ${FIRST_YEAR} to ${LAST_YEAR}.`,
    ja: `年 "${text}" が正しくありません。${FIRST_YEAR}〜${LAST_YEAR} を指定してください。`,
  });
}

function parseColumn(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new YakanError('bad-argument', {
    en: `"${text}" is not the number of a column. The first is 1.`,
    ja: `列番号 "${text}" が正しくありません。最初の列は 1 です。`,
  });
}
