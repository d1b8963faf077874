import type { Parameter, Relation, Unit, UnitSource } from '@yakan/core-model';
import { UNIT_KEYS } from '../keys/common-keys.ts';
import { UnitValues } from '../keys/unit-values.ts';
import { type Element, ELEMENT, RELATION } from '../values/name-values.ts';
import { setParameter } from './edit-parameters.ts';

export const GRID = { left: 80, top: 48, width: 160, height: 96, cells: 100 };

/** The value of an `ar` line. */
export function formatRelation({ from, to, kind }: Relation): string {
  return `(f=${from},t=${to},${kind === 'conditional' ? 'con' : 'seq'})`;
}

/**
 * Gives a parent the `el` lines for children. A child that replaces one keeps its place; a new one gets the
 * first free place on the map, which grows if it must.
 */
export function withChildren(
  parent: UnitSource,
  children: readonly Pick<Unit, 'name' | 'type'>[],
): UnitSource {
  const values = new UnitValues(parent);
  const elements = values.entries(UNIT_KEYS.el);
  const known = new Map(elements.map((entry) => [entry.value.name, entry]));
  const size = values.get(UNIT_KEYS.sz);
  const cells = freeCells(values.all(UNIT_KEYS.el), size.columns);
  let { columns, rows } = size;

  const parameters = [...parent.parameters];
  const added: Parameter[] = [];
  for (const { name, type } of children) {
    const entry = known.get(name);
    if (entry) {
      if (entry.value.type !== type) parameters[entry.index] = elementLine({ ...entry.value, type });
    } else if (values.kind === 'job-group' || type === 'rc') {
      added.push(elementLine({ name, type, x: 0, y: 0 }));
    } else {
      const { column, row } = cells.next().value;
      added.push(elementAt({ name, type }, column, row));
      [columns, rows] = [Math.max(columns, column + 1), Math.max(rows, row + 1)];
    }
  }
  const at = (elements.at(-1)?.index ?? parameters.length - 1) + 1;
  const placed = { ...parent, parameters: parameters.slice(0, at).concat(added, parameters.slice(at)) };
  return columns === size.columns && rows === size.rows
    ? placed
    : setParameter(placed, 'sz', `${columns}x${rows}`);
}

/** Takes from a parent the `el` lines of children, and the relations to and from them. */
export function withoutChildren(parent: UnitSource, names: readonly string[]): UnitSource {
  const gone = new Set<string | undefined>(names);
  const mentionsChild = ({ key, value }: Parameter): boolean => {
    if (key === 'el') return gone.has(ELEMENT.parse(value)?.name);
    const relation = key === 'ar' ? RELATION.parse(value) : undefined;
    return gone.has(relation?.from) || gone.has(relation?.to);
  };
  return { ...parent, parameters: parent.parameters.filter((parameter) => !mentionsChild(parameter)) };
}

/** Renames a child in its parent's `el` and `ar` lines. */
export function withChildRenamed(parent: UnitSource, oldName: string, newName: string): UnitSource {
  const rename = ({ key, value }: Parameter): string => {
    const element = key === 'el' ? ELEMENT.parse(value) : undefined;
    if (element?.name === oldName) return formatElement({ ...element, name: newName });
    const relation = key === 'ar' ? RELATION.parse(value) : undefined;
    if (relation?.from === oldName) return formatRelation({ ...relation, from: newName });
    return relation?.to === oldName ? formatRelation({ ...relation, to: newName }) : value;
  };
  return { ...parent, parameters: parent.parameters.map((line) => ({ key: line.key, value: rename(line) })) };
}

/** The `el` line for a place on the map, counted from 0. */
export function elementAt(
  { name, type }: Pick<Unit, 'name' | 'type'>,
  column: number,
  row: number,
): Parameter {
  return elementLine({ name, type, x: GRID.left + column * GRID.width, y: GRID.top + row * GRID.height });
}

function formatElement({ name, type, x, y }: Element): string {
  return `${name},${type},+${x}+${y}`;
}

function elementLine(element: Element): Parameter {
  return { key: 'el', value: formatElement(element) };
}

/** Row by row within the map's width, and only when those columns are full, to the right of them. */
function* freeCells(
  elements: readonly Element[],
  columns: number,
): Generator<{ column: number; row: number }, never> {
  const taken = new Set(
    elements
      .filter(({ type }) => type !== 'rc')
      .map(({ x, y }) => Math.floor(y / GRID.height) * GRID.cells + Math.floor(x / GRID.width)),
  );
  for (const [first, end] of [
    [0, columns],
    [columns, GRID.cells],
  ] as const) {
    for (let row = 0; row < GRID.cells; row++) {
      for (let column = first; column < end; column++) {
        if (!taken.has(row * GRID.cells + column)) yield { column, row };
      }
    }
  }
  // A full map holds as many units as a jobnet may, so the checks refuse whatever comes here.
  for (;;) yield { column: 0, row: 0 };
}
