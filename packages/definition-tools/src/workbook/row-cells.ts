import type { Fault } from '@yakan/definition-parser';
import { cellText, shapeOf } from './cell-text.ts';
import type { ColumnId } from './columns.ts';
import type { Table } from './find-headings.ts';
import type { Place, Report, SheetRow } from './sheet.ts';

/** The texts of one row, by column. A cell that cannot be read is reported once, and then counts as empty. */
export class RowCells {
  private readonly texts = new Map<ColumnId, string>();
  private readonly faulty = new Set<ColumnId>();

  constructor(
    private readonly table: Table,
    private readonly row: SheetRow,
    private readonly reportAt: Report,
  ) {
    for (const [column, positions] of table.columns) {
      let text = '';
      for (const at of positions) {
        const cell = row.cells.get(at) ?? (column === 'name' ? undefined : row.merged?.get(at));
        const part = cell ? cellText(cell, shapeOf(column)) : '';
        if (typeof part === 'string') text += part;
        else this.report(part, column);
      }
      if (text.trim() !== '') this.texts.set(column, text);
    }
  }

  /** Whether anything but the section, which templates come filled with, was entered in this very row. */
  get isUsed(): boolean {
    return [...this.texts.keys(), ...this.faulty].some(
      (column) =>
        column !== 'section' && this.table.columns.get(column)?.some((at) => this.row.cells.has(at)),
    );
  }

  get filledColumns(): ColumnId[] {
    return [...this.texts.keys()];
  }

  text(column: ColumnId): string {
    return this.texts.get(column) ?? '';
  }

  lines(column: ColumnId): string[] {
    return this.texts.get(column)?.split('\n') ?? [];
  }

  /** The first of these cells that has a text; else the first that the sheet has, or the unit's name. */
  place(...columns: readonly ColumnId[]): Place {
    const candidates = [...columns.filter((column) => this.texts.has(column)), ...columns, 'name'];
    const [column = 1] = candidates.flatMap((each) => this.table.columns.get(each) ?? []);
    return { sheet: this.table.sheet, row: this.row.number, column };
  }

  report(fault: Fault, ...columns: readonly ColumnId[]): void {
    if (columns.some((column) => this.faulty.has(column))) return;
    for (const column of columns) this.faulty.add(column);
    this.reportAt(fault, this.place(...columns));
  }
}
