import { childPath, childrenOf, type Language, ROOT_PATH, type Unit, type UnitPath } from '@yakan/core-model';
import { shapeOf } from './cell-text.ts';
import { type ColumnId, COLUMNS, CONTINUED, headingsOf } from './columns.ts';
import { BATCH } from './read-row.ts';
import { type Cells, unitCells } from './unit-cells.ts';

export interface ExportedColumn {
  readonly heading: string;
  /** A text for each unit. */
  readonly cells: readonly string[];
  /** Whether a text must not be turned into a number, a date or a time. */
  readonly literal: boolean;
}

export interface ExportOptions {
  readonly language: Language;
  /** The unit that holds them all. */
  readonly parent?: UnitPath;
  /** Also the columns that no unit uses. */
  readonly allColumns?: boolean;
}

/** Excel takes 32,767 characters. The rest is room for a file format's own marks. */
const CELL_LENGTH = 32_000;
const ALWAYS: readonly ColumnId[] = COLUMNS.slice(0, COLUMNS.indexOf('cm') + 1);

/** The definition management template for these units: a row each, upper units first. */
export function exportWorkbook(
  units: readonly Unit[],
  { language, parent = ROOT_PATH, allColumns }: ExportOptions,
): ExportedColumn[] {
  const rows: Cells[] = [];
  const visit = (unit: Unit, upper: UnitPath, fromParent: Cells = new Map()): void => {
    const { own, ofChildren } = unitCells(unit, language);
    rows.push(new Map([...own, ...fromParent, ['section', BATCH[language]], ['parent', upper]]));
    for (const child of childrenOf(unit))
      visit(child, childPath(upper, unit.name), ofChildren.get(child.name));
  };
  for (const unit of units) visit(unit, parent);

  const used = new Set(ALWAYS);
  for (const row of rows) for (const [column, text] of row) if (text !== '') used.add(column);
  return COLUMNS.filter((column) => allColumns === true || used.has(column)).flatMap((column) => {
    const heading = headingsOf(column)[language === 'en' ? 0 : 1];
    const pieces = rows.map((row) => cut(row.get(column) ?? ''));
    const width = pieces.reduce((most, { length }) => Math.max(most, length), 1);
    return Array.from({ length: width }, (_, index) => ({
      heading: index === 0 ? heading : `${heading} ${CONTINUED[language]}`,
      cells: pieces.map((piece) => piece[index] ?? ''),
      literal: ['name', 'text'].includes(shapeOf(column)) || column === 'startMonth' || width > 1,
    }));
  });
}

/** Pieces that each fit a cell, cut before a line break where there is one, and never inside a character. */
function cut(text: string): string[] {
  const pieces: string[] = [];
  let rest = text;
  while (rest.length > CELL_LENGTH) {
    const lineEnd = rest.lastIndexOf('\n', CELL_LENGTH);
    const end =
      lineEnd > 0 ? lineEnd : CELL_LENGTH - Number((rest.codePointAt(CELL_LENGTH - 1) ?? 0) > 0xffff);
    pieces.push(rest.slice(0, end));
    rest = rest.slice(end);
  }
  return [...pieces, rest];
}
