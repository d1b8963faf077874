import { displayWidth } from '@yakan/system/text/display-width.ts';

export function padToWidth(text: string, width: number, align: 'left' | 'right' = 'left'): string {
  const padding = ' '.repeat(Math.max(0, width - displayWidth(text)));
  return align === 'left' ? text + padding : padding + text;
}

/** Lines whose cells line up, two spaces apart. `alignRight` lists the columns, from 0, that hold numbers. */
export function formatTable(
  rows: readonly (readonly string[])[],
  { alignRight = [] }: { readonly alignRight?: readonly number[] } = {},
): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, displayWidth(cell))));
  }
  const pad = (cell: string, column: number): string =>
    padToWidth(cell, widths[column] ?? 0, alignRight.includes(column) ? 'right' : 'left');
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}
