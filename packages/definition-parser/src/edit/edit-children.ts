import type { Parameter, Relation, Unit, UnitSource } from '@yakan/core-model';
import { UNIT_KEYS } from '../keys/common-keys.ts';
import { UnitValues } from '../keys/unit-values.ts';
import { type Element, ELEMENT, RELATION } from '../values/name-values.ts';
import { setParameter } from './edit-parameters.ts';

const GRID = { left: 80, top: 48, width: 160, height: 96, cells: 100 };

/** The value of an `ar` line. */
export function formatRelation({ from, to, kind }: Relation): string {
  return `(f=${from},t=${to},${kind === 'conditional' ? 'con' : 'seq'})`;
}

/**
 * Gives a parent the `el` line for a child. A child that replaces one keeps its place; a new one gets the
 * first free place on the map, which grows if it must.
 */
export function withChild(parent: UnitSource, { name, type }: Pick<Unit, 'name' | 'type'>): UnitSource {
  const values = new UnitValues(parent);
  const elements = values.all(UNIT_KEYS.el);
  const known = elements.find((element) => element.name === name);
  if (known || values.kind === 'job-group' || type === 'rc') {
    return setParameter(parent, 'el', formatElement({ x: 0, y: 0, ...known, name, type }));
  }
  const { columns, rows } = values.get(UNIT_KEYS.sz);
  const { column, row } = freeCell(elements, columns);
  const [x, y] = [GRID.left + column * GRID.width, GRID.top + row * GRID.height];
  const placed = setParameter(parent, 'el', formatElement({ name, type, x, y }));
  if (column < columns && row < rows) return placed;
  return setParameter(placed, 'sz', `${Math.max(columns, column + 1)}x${Math.max(rows, row + 1)}`);
}

/** Takes from a parent the `el` line of a child, and the relations to and from it. */
export function withoutChild(parent: UnitSource, name: string): UnitSource {
  const mentionsChild = ({ key, value }: Parameter): boolean => {
    if (key === 'el') return ELEMENT.read(value)?.name === name;
    const relation = key === 'ar' ? RELATION.read(value) : undefined;
    return relation?.from === name || relation?.to === name;
  };
  return { ...parent, parameters: parent.parameters.filter((parameter) => !mentionsChild(parameter)) };
}

/** Renames a child in its parent's `el` and `ar` lines. */
export function withChildRenamed(parent: UnitSource, oldName: string, newName: string): UnitSource {
  const rename = ({ key, value }: Parameter): string => {
    const element = key === 'el' ? ELEMENT.read(value) : undefined;
    if (element?.name === oldName) return formatElement({ ...element, name: newName });
    const relation = key === 'ar' ? RELATION.read(value) : undefined;
    if (relation?.from === oldName) return formatRelation({ ...relation, from: newName });
    return relation?.to === oldName ? formatRelation({ ...relation, to: newName }) : value;
  };
  return { ...parent, parameters: parent.parameters.map((line) => ({ key: line.key, value: rename(line) })) };
}

function formatElement({ name, type, x, y }: Element): string {
  return `${name},${type},+${x}+${y}`;
}

/** Row by row within the map's width, and only when those columns are full, to the right of them. */
function freeCell(elements: readonly Element[], columns: number): { column: number; row: number } {
  const taken = new Set(
    elements
      .filter(({ type }) => type !== 'rc')
      .map(({ x, y }) => Math.floor(y / GRID.height) * GRID.cells + Math.floor(x / GRID.width)),
  );
  for (const width of [columns, GRID.cells]) {
    for (let row = 0; row < GRID.cells; row++) {
      for (let column = 0; column < width; column++) {
        if (!taken.has(row * GRID.cells + column)) return { column, row };
      }
    }
  }
  return { column: 0, row: 0 };
}
