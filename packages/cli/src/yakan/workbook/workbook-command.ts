import { parseEncodingName } from '@yakan/core-model';
import { Option } from 'commander';
import { crlfOption, encodingOption, outputEncodingOption } from '../../arguments/common-options.ts';
import { serviceOption } from '../../arguments/date-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import type { ExportOptions } from './export-units.ts';
import type { ImportOptions } from './import-file.ts';

export const workbookCommand: Subcommand = {
  name: 'workbook',
  summary: {
    en: 'Convert between definitions and Definition Assistant workbooks (.xlsx, CSV)',
    ja: '定義と Definition Assistant のブック（.xlsx、CSV）を相互に変換します',
  },
  declare(command) {
    command
      .command('import')
      .description(
        say({
          en: 'Check a workbook and write it as definition text. Needs no service',
          ja: 'ブックを検査し、定義ファイルの形式で出力します。サービスの起動は不要です',
        }),
      )
      .argument(
        '<file>',
        say({
          en: 'An .xlsx, .xlsm or CSV file; - is standard input',
          ja: '.xlsx、.xlsm、CSV のファイル（- は標準入力）',
        }),
      )
      .addOption(outputOption())
      .option('--sheet <name>', say({ en: 'Read only this sheet', ja: 'このシートだけを読み込みます' }))
      .addOption(encodingOption())
      .addOption(outputEncodingOption())
      .addOption(crlfOption())
      .action(async (file: string, options: ImportOptions) => {
        const { importFile } = await import('./import-file.ts');
        await importFile(file, options);
      });
    command
      .command('export')
      .description(
        say({
          en: "Write definition files, or the service's definitions, as a workbook",
          ja: '定義ファイル、またはサービスの定義をブックとして出力します',
        }),
      )
      .argument(
        '[file...]',
        say({ en: 'Definition files; - is standard input', ja: '定義ファイル（- は標準入力）' }),
      )
      .option(
        '--unit <name>',
        say({
          en: "In place of files: this unit of the running service; '/*' is all",
          ja: "ファイルの代わりに、稼働中のサービスのこのユニットを出力します（'/*' はすべて）",
        }),
      )
      .addOption(serviceOption())
      .addOption(outputOption())
      .addOption(
        new Option(
          '--format <format>',
          say({
            en: 'Default: xlsx if the name of the output ends so, else csv',
            ja: '出力形式（省略時は、出力ファイル名が .xlsx なら xlsx、それ以外は csv）',
          }),
        ).choices(['xlsx', 'csv']),
      )
      .addOption(
        new Option(
          '--headings <language>',
          say({ en: 'Default: as LANG says', ja: '見出しの言語（省略時は LANG に従います）' }),
        ).choices(['ja', 'en']),
      )
      .option(
        '--all-columns',
        say({ en: 'Also the columns that no unit uses', ja: '値のない列も出力します' }),
      )
      .option(
        '--csv-encoding <name>',
        say({
          en: 'Write CSV in this encoding, such as sjis (default: utf8 with a byte-order mark)',
          ja: 'CSV の文字コード。sjis など（省略時は BOM 付きの utf8）',
        }),
        parseEncodingName,
      )
      .addOption(encodingOption())
      .action(async (files: string[], options: ExportOptions) => {
        const { exportUnits } = await import('./export-units.ts');
        await exportUnits(files, options);
      });
  },
};

function outputOption(): Option {
  return new Option(
    '-o, --output <file>',
    say({
      en: 'Write to this file, not to standard output',
      ja: '標準出力ではなく、このファイルに出力します',
    }),
  );
}
