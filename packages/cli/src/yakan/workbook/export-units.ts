import {
  type Language,
  parentPath,
  ROOT_PATH,
  type TextEncoding,
  type Unit,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { readDefinitions } from '@yakan/definition-parser';
import { writeCsv } from '@yakan/definition-tools/workbook/csv.ts';
import { exportWorkbook } from '@yakan/definition-tools/workbook/export-workbook.ts';
import { createClient } from '@yakan/service/client/client.ts';
import { readUnitOperand } from '../../arguments/unit-operand.ts';
import { loadDefinitionFiles } from '../../files/definition-files.ts';
import { helpHint } from '../../terminal/failure.ts';
import { currentLanguage } from '../../terminal/language.ts';
import { writeResult } from './write-result.ts';

export interface ExportOptions {
  readonly output?: string;
  readonly unit?: string;
  readonly service?: string;
  readonly format?: 'xlsx' | 'csv';
  readonly headings?: Language;
  readonly allColumns?: true;
  readonly encoding?: TextEncoding;
  readonly csvEncoding?: TextEncoding;
}

export async function exportUnits(files: readonly string[], options: ExportOptions): Promise<void> {
  const { unit, output, encoding, allColumns, headings: language = currentLanguage() } = options;
  const format = options.format ?? (/\.xlsx$/i.test(output ?? '') ? 'xlsx' : 'csv');
  checkUsage(files, format, options);
  const { units, parent } =
    unit === undefined
      ? { units: await loadDefinitionFiles(files, { encoding }), parent: ROOT_PATH }
      : await unitsOfService(unit, options.service);
  const columns = exportWorkbook(units, { language, parent, allColumns });
  const bytes =
    format === 'csv'
      ? writeCsv(columns, options.csvEncoding)
      : await (
          await import('@yakan/definition-tools/workbook/xlsx/write-xlsx.ts')
        ).writeXlsx(columns, language);
  await writeResult(bytes, output, files);
}

function checkUsage(files: readonly string[], format: string, options: ExportOptions): void {
  const { unit, service, output, csvEncoding } = options;
  const fault = [
    files.length > 0 === (unit !== undefined) && {
      en: "Give either definition files or --unit, such as --unit '/*'.",
      ja: "定義ファイルか、--unit '/*' のような --unit の、どちらか一方を指定してください。",
    },
    service !== undefined &&
      unit === undefined && { en: '--service needs --unit.', ja: '--service には --unit が必要です。' },
    /\.(?:xls[mb]?|ods)$/i.test(output ?? '') && {
      en: 'A workbook is written as .xlsx or .csv. Name the output so.',
      ja: '出力できる形式は .xlsx と .csv です。出力ファイル名を変更してください。',
    },
    format === 'xlsx' &&
      csvEncoding !== undefined && {
        en: '--csv-encoding is for CSV only.',
        ja: '--csv-encoding は CSV 専用です。',
      },
    format === 'xlsx' &&
      output === undefined &&
      process.stdout.isTTY && {
        en: 'An .xlsx file cannot be shown on a terminal. Name a file with --output.',
        ja: '.xlsx は端末に表示できません。--output でファイルを指定してください。',
      },
  ].find(Boolean);
  if (fault) throw new YakanError('bad-argument', fault, helpHint('yakan workbook export'));
}

async function unitsOfService(
  name: string,
  service: string | undefined,
): Promise<{ units: readonly Unit[]; parent: UnitPath }> {
  const target = readUnitOperand(name, false, { F: service }, process.env);
  const { units: found } = await createClient().call('units/export', target);
  const [parent = ROOT_PATH, ...others] = new Set(found.map(({ path }) => parentPath(path)));
  if (others.length > 0) {
    throw new YakanError('bad-argument', {
      en: `${name} matches units in several places, and a workbook has one top. Export the unit above them.`,
      ja: `${name} は上位ユニットの異なる複数のユニットに一致します。共通の上位ユニットを指定してください。`,
    });
  }
  // The service has checked them where they stand, so what the parser says of them out of place is beside the point.
  return {
    units: readDefinitions(found.map(({ path, text }) => ({ file: path, content: text }))).units,
    parent,
  };
}
