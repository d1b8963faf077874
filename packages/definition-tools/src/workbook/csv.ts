import { encodeText, type TextEncoding, type TextFile } from '@yakan/core-model';
import { CsvError } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { eachCsvRow } from '../csv/csv-rows.ts';
import type { ExportedColumn } from './export-workbook.ts';
import type { Cell, Sheet, SheetRow } from './sheet.ts';
import { CellBudget, tooLarge, unreadable, WORKBOOK_LIMITS } from './workbook-limits.ts';

const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}';
const DATE_WORDS = new RegExp(`${MONTH}|[ap]m`, 'gi');
/** What a spreadsheet may read as a number, a date, a time or a truth value, once it is without those words. */
const RETYPABLE = /^(?:(?=\D*\d)[\d\s.,:/()%$¥\\+\-年月日時分秒ehrs]+|true|false)$/i;
/** What it writes for a name such as 1-2 or 1E10. */
const RETYPED = new RegExp(`^(?:\\d\\d?月\\d\\d?日|\\d\\d?-${MONTH}|${MONTH}-\\d\\d|[\\d.]+E[+-]\\d+)$`, 'i');

/** Apostrophes of the text's own are passed over, so that adding one can always be undone. */
function needsGuard(text: string, literal: boolean): boolean {
  const rest = text.replace(/^'+/, '').normalize('NFKC');
  if (/^(?:[\t\r]|\s*[=+\-−@])/.test(rest)) return true;
  return literal && RETYPABLE.test(rest.replace(DATE_WORDS, '').trim());
}

/** The text as a cell that no spreadsheet takes for a formula. A `literal` one is not taken for a number either. */
export function guarded(text: string, literal: boolean): string {
  return needsGuard(text, literal) ? `'${text}` : text;
}

export const CSV_FORM = { record_delimiter: 'windows', quoted_match: /[\s,;]/ } as const;

/** With CRLF and, in UTF-8, a byte-order mark: without one Excel takes the file for the system's code page. */
export function writeCsv(columns: readonly ExportedColumn[], encoding: TextEncoding = 'utf-8'): Uint8Array {
  const rows = (columns[0]?.cells ?? []).map((_, row) =>
    columns.map(({ cells: { [row]: text = '' }, literal }) => guarded(text, literal)),
  );
  const text = stringify([columns.map(({ heading }) => heading), ...rows], {
    bom: encoding === 'utf-8',
    ...CSV_FORM,
    // Excel opens UTF-16 only when tabs divide it.
    delimiter: encoding.startsWith('utf-16') ? '\t' : ',',
  });
  return encodeText(text, encoding);
}

export function readCsv({ file, text }: TextFile): Sheet {
  const budget = new CellBudget(file);
  const rows: SheetRow[] = [];
  const take = (record: string[], _line: number, number: number): void => {
    if (record.length > WORKBOOK_LIMITS.columns) {
      throw tooLarge(file, {
        en: 'it has more columns than a sheet',
        ja: '列がシートの上限を超えています',
      });
    }
    const cells = new Map<number, Cell>();
    record.forEach((field, index) => {
      if (field.trim() === '') return;
      budget.spend(field.length);
      cells.set(index + 1, cellOf(field));
    });
    if (cells.size > 0) rows.push({ number, cells });
  };
  const options = {
    ...separatorOf(text),
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_quotes: true,
    skip_empty_lines: true,
    // Keeps a line of nothing but separators from becoming millions of fields.
    ignore_last_delimiters: WORKBOOK_LIMITS.columns + 1,
  };
  try {
    eachCsvRow({ file, text }, options, take);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const [row, cause] = [Number(error.records) + Number(error.empty_lines) + 1, error.message];
    throw unreadable(file, {
      en: `Row ${row} is not valid CSV. ${cause}`,
      ja: `${row} 行目が CSV として不正です。${cause}`,
    });
  }
  return { rows };
}

function cellOf(field: string): Cell {
  if (field.startsWith("'") && needsGuard(field, true)) return { kind: 'text', text: field.slice(1) };
  return { kind: 'text', text: field, looksRetyped: RETYPED.test(field) };
}

/** As around the heading of the units' names, since values are full of commas, semicolons and blanks. */
function separatorOf(text: string): { delimiter: string; ltrim: boolean } {
  const heading = /([,;\t] ?)?[ "]{0,9}(?:unit\s?name|ユニット名称?)[ "]{0,9}([,;\t] ?)?/gi;
  const start = text.slice(0, 2 ** 20).normalize('NFKC');
  for (const [, before, after = before] of start.matchAll(heading)) {
    if (after !== undefined) return { delimiter: after.charAt(0), ltrim: after.endsWith(' ') };
  }
  return { delimiter: ',', ltrim: false };
}
