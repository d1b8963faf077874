import type { Diagnostic } from '@yakan/definition-parser';
import type { ImportedWorkbook } from './import-workbook.ts';

const ZIP = Buffer.from('PK\x03\x04', 'latin1');
const COMPOUND_FILE = Buffer.from('d0cf11e0a1b11ae1', 'hex');

/** The wrapping of a file: a ZIP archive as of .xlsx, or a compound file as of .xls and of encrypted workbooks. */
export function containerOf(bytes: Buffer): 'zip' | 'compound' | undefined {
  const startsWith = (mark: Buffer): boolean => bytes.subarray(0, mark.length).equals(mark);
  if (startsWith(ZIP)) return 'zip';
  return startsWith(COMPOUND_FILE) ? 'compound' : undefined;
}

/** Whether a file that is given as a definition is a workbook. Definition text stays that under any name. */
export function isWorkbook(file: string, bytes: Buffer): boolean {
  if (containerOf(bytes)) return true;
  const start = bytes.toString('latin1', 0, 256).replace(/[^!-~]/g, '');
  return /\.(?:csv|tsv|xls[xm]?)$/i.test(file) && !/^(?:\/\*|unit=)/.test(start);
}

/** A workbook's own faults and those that the parser found in its text, sheet by sheet and row by row. */
export function inCells(workbook: ImportedWorkbook, parsed: readonly Diagnostic[]): Diagnostic[] {
  const all = [...workbook.diagnostics, ...parsed.map(workbook.relocate)];
  const sheetOf = ({ cell = '' }: Diagnostic): string => cell.slice(0, cell.lastIndexOf('!') + 1);
  const sheets = [...new Set(all.map(sheetOf))];
  return all.sort(
    (a, b) =>
      sheets.indexOf(sheetOf(a)) - sheets.indexOf(sheetOf(b)) || a.line - b.line || a.column - b.column,
  );
}
