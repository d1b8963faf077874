import {
  CONTAINERS,
  ELEMENT,
  elementAt,
  formatRelation,
  GRID,
  integer,
  RELATION_KIND,
  UNIT_NAME,
  UnitValues,
  withChildren,
} from '@yakan/definition-parser';
import type { PlacedParameter, RowUnit } from './read-row.ts';
import { narrowed } from './typed-value.ts';
import { badCell, mismatchedCells } from './workbook-faults.ts';

const GRID_NUMBER = integer(1, GRID.cells);
const LEADING_KEYS: readonly string[] = ['ty', 'cm', 'sz', 'el', 'ar'];

/** A unit's parameters, with the `el` and `ar` lines that the rows of its children call for. */
export function withChildParameters({
  cells,
  name,
  parameters,
  children,
}: RowUnit): readonly PlacedParameter[] {
  const source = { name, mode: '', owner: '', resourceGroup: '', parameters };
  if (children.length === 0 || !CONTAINERS.includes(new UnitValues(source).kind)) return parameters;
  const stated = [...children.flatMap(position), ...children.flatMap(relations), ...parameters];
  const listed = new Set(
    stated.flatMap(({ key, value }) => (key === 'el' && ELEMENT.parse(value)?.name) || []),
  );
  const unplaced = children.filter((child) => !listed.has(child.name) && UNIT_NAME.parse(child.name));
  const place = cells.place();
  const rank = ({ key }: PlacedParameter): number =>
    LEADING_KEYS.includes(key) ? LEADING_KEYS.indexOf(key) : LEADING_KEYS.length;
  return withChildren({ ...source, parameters: stated }, unplaced)
    .parameters.map((parameter) => ({ place, ...parameter }))
    .sort((a, b) => rank(a) - rank(b));
}

function position({ cells, name, type }: RowUnit): PlacedParameter[] {
  const [row, column] = ['row', 'column'].map((axis) => {
    const text = narrowed(cells.text(axis));
    const number = GRID_NUMBER.parse(text);
    const { en, ja } = GRID_NUMBER.expected;
    if (text !== '' && number === undefined) cells.report(badCell(axis, text, [en, `${ja} `]), axis);
    return number;
  });
  if (row === undefined || column === undefined) {
    if (row !== column) cells.report(mismatchedCells(['row', 'column']), 'row', 'column');
    return [];
  }
  const element = elementAt({ name, type }, column - 1, row - 1);
  return UNIT_NAME.parse(name) ? [{ ...element, place: cells.place('row') }] : [];
}

function relations({ cells, name: to }: RowUnit): PlacedParameter[] {
  const [previous, types] = [cells.lines('previous'), cells.lines('relation')];
  return previous.flatMap((line, index) => {
    const from = line.trim();
    const type = narrowed(types[index] ?? '').toLowerCase();
    const kind = RELATION_KIND.parse(type === '' ? 'seq' : type);
    if (from === '') return [];
    if (!kind) {
      cells.report(badCell('relation', type, ['seq or con', 'seq か con ']), 'relation');
    } else if (UNIT_NAME.parse(from) !== from) {
      cells.report(
        badCell('previous', from, ['one unit name on each line', '1 行に 1 つのユニット名']),
        'previous',
      );
    } else if (UNIT_NAME.parse(to)) {
      return [{ key: 'ar', value: formatRelation({ from, to, kind }), place: cells.place('previous') }];
    }
    return [];
  });
}

/** A type with no unit on its line is a relation that was meant and would not be made. */
export function checkRelationTypes({ cells }: RowUnit): void {
  const previous = cells.lines('previous');
  if (cells.lines('relation').some((type, line) => type.trim() !== '' && !previous[line]?.trim())) {
    cells.report(mismatchedCells(['previous', 'relation']), 'relation');
  }
}
