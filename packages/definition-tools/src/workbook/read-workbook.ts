import { decodeTextFile, type TextEncoding, YakanError } from '@yakan/core-model';
import { readCsv } from './csv.ts';
import { type ImportedWorkbook, importWorkbook } from './import-workbook.ts';
import type { Sheet } from './sheet.ts';
import { containerOf } from './workbook-files.ts';
import { tooLarge, unreadable, WORKBOOK_LIMITS } from './workbook-limits.ts';

/** Throws if the file as a whole cannot be read. Faults in its cells are diagnostics. */
export async function readWorkbook(
  file: string,
  bytes: Buffer,
  { encoding, sheet }: { readonly encoding?: TextEncoding; readonly sheet?: string },
): Promise<ImportedWorkbook> {
  if (bytes.length > WORKBOOK_LIMITS.fileBytes) {
    const size = `${WORKBOOK_LIMITS.fileBytes / 2 ** 20} MiB`;
    throw tooLarge(file, { en: `it has more than ${size}`, ja: `${size} を超えています` });
  }
  const container = containerOf(bytes);
  if (container === 'compound') throw compoundFile(file, bytes);
  const sheets = container
    ? await (await import('./xlsx/read-xlsx.ts')).readXlsx(file, bytes)
    : [readCsv(decodeTextFile(file, bytes, { encoding }))];
  return importWorkbook(file, sheet === undefined ? sheets : [sheetNamed(file, sheets, sheet)]);
}

function compoundFile(file: string, bytes: Buffer): YakanError {
  return bytes.includes('EncryptedPackage', 0, 'utf16le')
    ? unreadable(
        file,
        { en: 'It is encrypted.', ja: '暗号化されています。' },
        { en: 'Save a copy without a password.', ja: 'パスワードを外したコピーを保存してください。' },
      )
    : unreadable(
        file,
        { en: 'It is in the .xls format of Excel 97-2003.', ja: 'Excel 97-2003 の .xls 形式です。' },
        { en: 'Save it as .xlsx in Excel.', ja: 'Excel で .xlsx 形式に保存し直してください。' },
      );
}

function sheetNamed(file: string, sheets: readonly Sheet[], wanted: string): Sheet {
  const sheet = sheets.find(({ name }) => name === wanted);
  if (sheet) return { ...sheet, hidden: false };
  const names = sheets.flatMap(({ name }) => name ?? []).join(', ');
  throw new YakanError(
    'bad-argument',
    { en: `${file} has no sheet named ${wanted}.`, ja: `${file} にシート ${wanted} はありません。` },
    names === '' ? undefined : { en: `Its sheets: ${names}`, ja: `シートの一覧: ${names}` },
  );
}
