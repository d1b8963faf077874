import { columnHeaded, type ColumnId, CONTINUED } from './columns.ts';
import { type Cell, folded, type Report, type Sheet, type SheetRow, wordList } from './sheet.ts';
import { repeatedColumn, unknownColumn } from './workbook-faults.ts';

/** The units' rows of a sheet, and where each column is: first its own cell, then those that continue it. */
export interface Table {
  readonly sheet: string | undefined;
  readonly columns: ReadonlyMap<ColumnId, readonly number[]>;
  readonly rows: readonly SheetRow[];
}

/** The template heads a column with a section, a group and an item. */
const HEADING_ROWS = 3;
const LONGEST_HEADING = 200;

export const recoveryWord = wordList({
  normal: ['Normal', '通常'],
  recovery: ['Recovery', 'リカバリー', 'リカバリ'],
});

function textOf(cell: Cell | undefined): string {
  return cell?.kind === 'text' ? cell.text.slice(0, LONGEST_HEADING).trim() : '';
}

function positionOf(row: SheetRow, column: ColumnId): number | undefined {
  return [...row.cells].find(([, cell]) => columnHeaded(textOf(cell)) === column)?.[0];
}

/** Finds the headings below any titles. Nothing, if the sheet is not a list of units. */
export function findTable({ name: sheet, rows }: Sheet, report: Report): Table | undefined {
  const first = rows.findIndex((row) => positionOf(row, 'name') && positionOf(row, 'ty'));
  const main = rows[first];
  if (!main) return undefined;
  const [name = 0, type = 0] = [positionOf(main, 'name'), positionOf(main, 'ty')];
  const isSubheading = (row: SheetRow | undefined): boolean =>
    row !== undefined &&
    !row.cells.has(name) &&
    !row.cells.has(type) &&
    [...row.cells].some(([at, cell]) => identify([groupAt(main, at), textOf(cell)]));
  let end = first + 1;
  while (end < first + HEADING_ROWS && isSubheading(rows[end])) end++;
  const headingRows = rows.slice(Math.max(0, end - HEADING_ROWS), end);

  // Printed lists repeat their headings on every page.
  const units = rows.slice(end).filter((row) => columnHeaded(textOf(row.cells.get(type))) !== 'ty');
  const firstValues = new Map<number, Cell>();
  for (const row of units)
    for (const [at, cell] of row.cells) if (!firstValues.has(at)) firstValues.set(at, cell);

  const columns = new Map<ColumnId, number[]>([
    ['name', [name]],
    ['ty', [type]],
  ]);
  const headed = headingRows.flatMap((row) => [...row.cells.keys()]);
  for (const at of [...new Set([...firstValues.keys(), ...headed])].sort((a, b) => a - b)) {
    if (at === name || at === type) continue;
    const lowest = headingRows.findLastIndex((row) => row.cells.has(at));
    const heading = textOf(headingRows[lowest]?.cells.get(at));
    const groups = headingRows.slice(0, Math.max(lowest, 0)).map((row) => groupAt(row, at));
    const suffix = Object.values(CONTINUED).find((each) => heading.endsWith(each));
    const column = identify([...groups, heading.replace(suffix ?? '', '')], firstValues.get(at));
    const known = column === undefined ? undefined : columns.get(column);
    const place = { sheet, row: (headingRows[lowest] ?? main).number, column: at };
    if (column === 'note') continue;
    if (known && suffix) known.push(at);
    else if (!firstValues.has(at)) continue;
    else if (column === undefined) report(unknownColumn(heading), place);
    else if (known) report(repeatedColumn(column), place);
    else columns.set(column, [at]);
  }
  return { sheet, columns, rows: units };
}

/** A heading over several columns is written in the first of them. */
function groupAt(row: SheetRow, column: number): string {
  let at = column;
  while (at > 1 && !row.cells.has(at)) at--;
  return textOf(row.cells.get(at));
}

/** By the lowest heading together with one above it, or else alone. */
function identify(headings: readonly string[], value?: Cell): ColumnId | undefined {
  const item = headings.at(-1) ?? '';
  if (folded(item) === '') return columnHeaded(item);
  for (const group of headings.slice(0, -1).reverse()) {
    const column = columnHeaded(`${folded(group)} ${item}`);
    if (column !== undefined && !/^[#＃]/.test(item)) return column;
  }
  // The template has two columns of this name.
  if (/^(?:type|種別)$/i.test(item)) return recoveryWord(textOf(value)) ? 'recovery' : 'startType';
  return columnHeaded(item);
}
