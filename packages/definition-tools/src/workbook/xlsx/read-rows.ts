import { type Day, DAY_MS } from '@yakan/core-model';
import { DateTime, Duration } from 'luxon';
import type { Cell, SheetRow } from '../sheet.ts';
import { type CellBudget, WORKBOOK_LIMITS } from '../workbook-limits.ts';
import type { NumberFormat } from './number-formats.ts';
import type { XlsxParts } from './xlsx-parts.ts';
import { unescapeCellText } from './xlsx-text.ts';

/** What the sheets of a workbook share. */
interface Book {
  readonly dayZero: Day;
  readonly formats: readonly NumberFormat[];
  readonly strings: readonly string[];
  readonly budget: CellBudget;
}

interface StoredCell {
  readonly type: string;
  readonly style: number;
  value?: string;
  isFormula?: true;
}

interface Row extends SheetRow {
  readonly cells: Map<number, Cell>;
  merged?: Map<number, Cell>;
}

/** The runs of rich text count, and not the furigana that Japanese Excel stores beside what is typed. */
export function isShownText(path: readonly string[]): boolean {
  return path.at(-1) === 't' && path.at(-2) !== 'rPh';
}

export async function readRows(parts: XlsxParts, part: string, book: Book): Promise<SheetRow[]> {
  const rows = new Map<number, Row>();
  const merges: string[] = [];
  let at = { row: 0, column: 0 };
  let stored: StoredCell | undefined;
  await parts.read(part, {
    // A row or a cell without an address follows the one before it.
    open(element, { r, t = 'n', s = '0', ref = '' }) {
      if (element === 'row') at = { row: r === undefined ? at.row + 1 : positionOf(`A${r}`).row, column: 0 };
      else if (element === 'mergeCell') merges.push(ref);
      else if (element === 'c') {
        at = r === undefined ? { row: at.row, column: at.column + 1 } : positionOf(r);
        stored = { type: t, style: +s };
      } else if (stored && element === 'f') stored.isFormula = true;
      else if (stored && element === 'v') stored.value = '';
    },
    text(text, path) {
      if (stored && (path.at(-1) === 'v' || isShownText(path))) stored.value = (stored.value ?? '') + text;
    },
    close(element) {
      if (element !== 'c' || !stored) return;
      const cell = cellOf(stored, book);
      stored = undefined;
      if (!cell || (cell.kind === 'text' && cell.text.trim() === '')) return;
      book.budget.spend(lengthOf(cell));
      const row = rows.get(at.row) ?? { number: at.row, cells: new Map<number, Cell>() };
      rows.set(at.row, row);
      row.cells.set(at.column, cell);
    },
  });
  for (const range of merges) mergeDown(rows, range, book.budget);
  return [...rows.values()].sort((a, b) => a.number - b.number);
}

/** Never to the right: a cell that is merged across is one value under one wide heading. */
function mergeDown(rows: ReadonlyMap<number, Row>, range: string, budget: CellBudget): void {
  if (!/^[A-Z]+\d+:[A-Z]+\d+$/.test(range)) return;
  const [first, last] = range.split(':').map(positionOf);
  const cell = first && rows.get(first.row)?.cells.get(first.column);
  if (!cell || !last) return;
  for (let number = first.row + 1; number <= last.row; number++) {
    const row = rows.get(number);
    budget.spend(row ? lengthOf(cell) : 0);
    if (!row) continue;
    row.cells.delete(first.column);
    (row.merged ??= new Map()).set(first.column, cell);
  }
}

function lengthOf(cell: Cell): number {
  return cell.kind === 'text' ? cell.text.length : 0;
}

function positionOf(address: string): { row: number; column: number } {
  const [, letters = '', row = '0'] = /^([A-Z]{1,3})(\d+)$/.exec(address) ?? [];
  const column = letters.split('').reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
  if (+row < 1 || +row > WORKBOOK_LIMITS.rows) throw new Error(`there is no cell ${address}`);
  return { row: +row, column };
}

function cellOf({ type, style, value, isFormula }: StoredCell, book: Book): Cell | undefined {
  const unusable = (en: string, ja: string): Cell => ({ kind: 'unusable', cause: { en, ja } });
  if (value === undefined || (value === '' && type !== 'str')) {
    return (
      isFormula &&
      unusable('This formula was saved without its result.', '数式の計算結果が保存されていません。')
    );
  }
  const { dayZero } = book;
  switch (type) {
    case 's': {
      const text = book.strings[+value];
      if (text === undefined) throw new Error(`the shared string ${value} is missing`);
      return { kind: 'text', text };
    }
    case 'str':
    case 'inlineStr':
      return { kind: 'text', text: unescapeCellText(value) };
    case 'b':
      return unusable(
        'The spreadsheet has turned this cell into TRUE or FALSE.',
        'セルの値が TRUE か FALSE に変換されています。',
      );
    case 'e':
      return unusable(
        'This cell shows an error, such as #REF!.',
        'セルの値が #REF! などのエラーになっています。',
      );
    case 'd':
      return { kind: 'moment', days: daysOfIsoMoment(value, dayZero), dayZero };
    default: {
      const format = book.formats[style] ?? {};
      return format === 'moment'
        ? { kind: 'moment', days: +value, dayZero }
        : { kind: 'number', value: +value, ...format };
    }
  }
}

/** The strict format writes a date, a time or both as ISO 8601. */
function daysOfIsoMoment(value: string, dayZero: Day): number {
  if (/^\d\d:/.test(value)) return Duration.fromISOTime(value.replace(/Z$/, '')).as('days');
  return DateTime.fromISO(value, { zone: 'utc' }).toMillis() / DAY_MS - dayZero;
}
