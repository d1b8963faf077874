import { useVirtualizer } from '@tanstack/react-virtual';
import { type ComponentProps, type ReactNode, useRef } from 'react';

export interface Column<Row> {
  readonly title: string;
  /** In pixels. The columns without one share the rest. */
  readonly width?: number;
  readonly align?: 'end';
  /** Leaves the title to screen readers. */
  readonly untitled?: boolean;
  /** Drawn in place of the title, such as an axis. */
  readonly head?: ReactNode;
  readonly cell: (row: Row) => ReactNode;
}

interface TableProps<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  readonly keyOf: (row: Row) => string | number;
  readonly rowProps?: (row: Row) => ComponentProps<'tr'>;
}

const ROW_PX = 36;
const LEAST_FLEXIBLE_PX = 140;
/** Up to here every row is in the page, where the browser's own search finds it. */
const ALL_ROWS_UP_TO = 200;

/** One line a row. Within a `card fills` it scrolls by itself, and draws only the rows in sight. */
export function Table<Row>({ label, columns, rows, keyOf, rowProps }: TableProps<Row>): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const enabled = rows.length > ALL_ROWS_UP_TO;
  const sight = useVirtualizer({
    enabled,
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_PX,
    overscan: 15,
  }).getVirtualItems();
  const [from, to] = enabled ? [sight[0]?.index ?? 0, (sight.at(-1)?.index ?? 0) + 1] : [0, rows.length];
  const spacer = (count: number): ReactNode =>
    count > 0 && <tr aria-hidden style={{ height: count * ROW_PX }} />;
  const minWidth = columns.reduce((sum, { width = LEAST_FLEXIBLE_PX }) => sum + width, 0);
  return (
    <div ref={scroller} className="table-scroll" role="group" aria-label={label} tabIndex={0}>
      <table className="table" aria-label={label} aria-rowcount={rows.length + 1} style={{ minWidth }}>
        <thead>
          <tr aria-rowindex={1}>
            {columns.map(({ title, width, align, untitled, head }) => (
              <th key={title} scope="col" className={align} style={{ width }}>
                <span className={untitled || head ? 'unseen' : undefined}>{title}</span>
                {head}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {spacer(from)}
          {rows.slice(from, to).map((row, at) => (
            <tr key={keyOf(row)} aria-rowindex={from + at + 2} {...rowProps?.(row)}>
              {columns.map(({ title, align, cell }) => (
                <td key={title} className={align}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
          {spacer(rows.length - to)}
        </tbody>
      </table>
    </div>
  );
}
