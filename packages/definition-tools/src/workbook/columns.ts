import { KEY_TABLE } from '@yakan/definition-parser';
import { type Headings, KEY_HEADINGS, UNIT_HEADINGS } from './headings.ts';
import { columnsOf } from './key-cells.ts';
import { folded } from './sheet.ts';

/** A member of `UNIT_HEADINGS`, or the name of a key. */
export type ColumnId = string;

/** Keys of a parent that the template spreads over the rows of its children. */
export const CHILD_KEYS: readonly string[] = ['el', 'ar'];

// prettier-ignore
const LEADING: readonly ColumnId[] = [
  'section', 'name', 'parent', 'ty', 'previous', 'relation', 'row', 'column', 'rows', 'columns', 'cm', 'owner', 'resourceGroup', 'mode',
];

/** The key that each column holds, or holds a part of. In the order of the key table. */
export const KEY_OF_COLUMN: ReadonlyMap<ColumnId, string> = new Map(
  KEY_TABLE.filter(({ name }) => !CHILD_KEYS.includes(name)).flatMap(({ name }) =>
    columnsOf(name).map((column) => [column, name] as const),
  ),
);

/** The columns that an export may have, in its order. */
export const COLUMNS: readonly ColumnId[] = [
  ...new Set([...LEADING, ...KEY_OF_COLUMN.keys(), 'pattern', 'macro', 'other']),
];

const HEADINGS: Readonly<Record<ColumnId, Headings>> = { ...KEY_HEADINGS, ...UNIT_HEADINGS };

export function headingsOf(column: ColumnId): Headings {
  return HEADINGS[column] ?? [column, column];
}

const BY_HEADING = new Map(
  [...COLUMNS, 'recovery', 'note'].flatMap((column) => {
    const ownName = KEY_OF_COLUMN.get(column) === column ? [column] : [];
    return [...headingsOf(column), ...ownName].map((heading) => [folded(heading), column] as const);
  }),
);

export function columnHeaded(heading: string): ColumnId | undefined {
  return /^\s*[#＃]/.test(heading) ? 'note' : BY_HEADING.get(folded(heading));
}

/** After the heading of a column that takes what the one before it had no room for. */
export const CONTINUED = { en: '(continued)', ja: '(続き)' } as const;
