import {
  badLine,
  formatDay,
  type Message,
  type TextFile,
  withLineFeeds,
  YakanError,
} from '@yakan/core-model';
import { CsvError, type Options } from 'csv-parse/sync';
import { trimQuotedCells } from '../csv/csv-blanks.ts';
import { eachCsvRow } from '../csv/csv-rows.ts';
import { quoted } from '../csv/file-lines.ts';
import type { Holiday, HolidayList } from './holiday.ts';
import { type DateOrder, looksLikeDate, type Readings, readingsOf } from './written-date.ts';

export interface CsvOptions {
  /** From 1. */
  readonly column?: number;
  readonly dateOrder?: DateOrder;
}

interface Row {
  readonly file: string;
  readonly line: number;
  readonly cells: readonly string[];
}

const CSV: Options = {
  delimiter: [',', ';', '\t'],
  relax_quotes: true,
  ltrim: true,
  skip_empty_lines: true,
  comment: '#',
  comment_no_infix: true,
};

const DATE_FORM: Message = {
  en: 'Write each date in full, with a four-digit year, as in 2027/5/3.',
  ja: '日付は 2027/5/3 のように、西暦 4 桁の年から書いてください。',
};

/** One holiday a row. Titles and headings may come before the first date; after it, every row must have one. */
export function csvHolidays(file: TextFile, { column, dateOrder }: CsvOptions = {}): HolidayList {
  const rows = rowsOf(file);
  const index = column === undefined ? dateColumn(file, rows) : column - 1;
  const first = rows.findIndex(
    ({ cells: { [index]: cell = '' } }) => readingsOf(cell) ?? looksLikeDate(cell),
  );
  const dated = rows.slice(first < 0 ? rows.length : first).map((row) => {
    const cell = row.cells[index] ?? '';
    const readings = readingsOf(cell);
    if (!readings) throw notADate(row, cell);
    return { row, cell, readings };
  });

  const order = dateOrder ?? orderShownBy(dated.map(({ readings }) => readings));
  const holidays = dated.map(({ row, cell, readings }): Holiday => {
    const day = readings[order ?? 'mdy'];
    if (!order && readings.mdy !== readings.dmy) throw ambiguous(row, cell, readings);
    if (day === undefined) throw notADate(row, cell);
    const others = [...row.cells.slice(index + 1), ...row.cells.slice(0, index).reverse()];
    return { day, name: others.find(Boolean) ?? '' };
  });
  return { holidays, notes: [] };
}

function rowsOf({ file, text }: TextFile): Row[] {
  const rows: Row[] = [];
  try {
    eachCsvRow({ file, text: trimQuotedCells(withLineFeeds(text)) }, CSV, (record, line) => {
      const cells = record.map((cell) => cell.trim());
      if (cells.some(Boolean)) rows.push({ file, line, cells });
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const [line, cause] = [(rows.at(-1)?.line ?? 0) + 1, error.message];
    throw badLine(
      { file, line },
      { en: `This is not valid CSV. ${cause}`, ja: `CSV として読み込めません。${cause}` },
    );
  }
  return rows;
}

/** The one column that holds dates. Two could be the ends of a range, or a holiday and the day it was entered. */
function dateColumn({ file }: TextFile, rows: readonly Row[]): number {
  let found: number | undefined;
  for (const row of rows) {
    for (const [index, cell] of row.cells.entries()) {
      if (index === found || !readingsOf(cell)) continue;
      if (found !== undefined) {
        throw badLine(
          row,
          {
            en: `There are dates in both column ${found + 1} and column ${index + 1}.`,
            ja: `${found + 1} 列目と ${index + 1} 列目の両方に日付があります。`,
          },
          {
            en: 'Choose one with --column. Each row is one day, never a range.',
            ja: '--column で列を指定してください。1 行は 1 日分で、期間は指定できません。',
          },
        );
      }
      found = index;
    }
  }
  if (found !== undefined) return found;
  for (const row of rows) {
    const cell = row.cells.find(looksLikeDate);
    if (cell !== undefined) throw notADate(row, cell);
  }
  throw new YakanError(
    'bad-file',
    { en: `${file} holds no date.`, ja: `${file} に日付がありません。` },
    DATE_FORM,
  );
}

/** The order under which every date exists, if only one is. */
function orderShownBy(all: readonly Readings[]): DateOrder | undefined {
  const [order, other] = (['mdy', 'dmy'] as const).filter((each) =>
    all.every((readings) => readings[each] !== undefined),
  );
  return other ? undefined : order;
}

function notADate(row: Row, cell: string): YakanError {
  return badLine(
    row,
    {
      en: `${quoted(cell)} is not a complete date that exists.`,
      ja: `${quoted(cell)} は日付として読み込めません。`,
    },
    DATE_FORM,
  );
}

function ambiguous(row: Row, cell: string, { mdy, dmy }: Readings): YakanError {
  if (mdy === undefined || dmy === undefined) {
    return badLine(
      row,
      {
        en: `${quoted(cell)} has its day and month the other way round than another date in the file.`,
        ja: `${quoted(cell)} は、ファイル内の別の日付と月日の順序が逆です。`,
      },
      DATE_FORM,
    );
  }
  return badLine(
    row,
    {
      en: `${quoted(cell)} could be ${formatDay(mdy)} or ${formatDay(dmy)}.`,
      ja: `${quoted(cell)} は ${formatDay(mdy)} とも ${formatDay(dmy)} とも読めます。`,
    },
    {
      en: 'Say which with --date-order mdy or --date-order dmy.',
      ja: '--date-order mdy か --date-order dmy を指定してください。',
    },
  );
}
