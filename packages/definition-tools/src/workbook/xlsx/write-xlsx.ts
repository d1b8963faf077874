import type { Language } from '@yakan/core-model';
import { displayWidth } from '@yakan/system/text/display-width.ts';
import writeXlsxFile, { type CellObject } from 'write-excel-file/node';
import type { ExportedColumn } from '../export-workbook.ts';
import { escapeCellText } from './xlsx-text.ts';

const SHEET_NAME = { en: 'Units', ja: 'ユニット定義' } as const;
const WIDEST_COLUMN = 50;
const ROWS_MEASURED = 500;

/** Every cell is a string in the Text format, so none is a formula and what is typed into one stays as typed. */
export function writeXlsx(columns: readonly ExportedColumn[], language: Language): Promise<Buffer> {
  const cell = (text = ''): CellObject => ({
    type: String,
    value: escapeCellText(text),
    format: '@',
    wrap: true,
    alignVertical: 'top',
  });
  const headings = columns.map(({ heading }): CellObject => ({
    ...cell(heading),
    fontWeight: 'bold',
    backgroundColor: '#DDE5F0',
  }));
  const rows = (columns[0]?.cells ?? []).map((_, row) => columns.map(({ cells }) => cell(cells[row])));
  return writeXlsxFile([headings, ...rows], {
    sheet: SHEET_NAME[language],
    columns: columns.map((column) => ({ width: widthOf(column) })),
    stickyRowsCount: 1,
    stickyColumnsCount: 2,
  }).toBuffer();
}

function widthOf({ heading, cells }: ExportedColumn): number {
  const texts = new Set([heading, ...cells.slice(0, ROWS_MEASURED)]);
  const lines = [...texts].flatMap((text) => text.slice(0, WIDEST_COLUMN).split('\n'));
  return Math.min(WIDEST_COLUMN, 2 + Math.max(...lines.map(displayWidth)));
}
