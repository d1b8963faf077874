import { childrenOf, isJobnet, type Relation, type Unit } from '@yakan/core-model';
import { GRID, UNIT_KEYS, UnitValues } from '@yakan/definition-parser';
import { type Cell, layeredCells } from './layered-cells.ts';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** `x` and `y` are its top left corner. */
export interface Box extends Point, Size, Cell {
  readonly name: string;
}

/** From the right side of one box to the left side of the other, in level and upright lines that cross no box. */
export interface Line extends Relation {
  readonly points: readonly Point[];
}

export interface Layout extends Size {
  /** Whether the definition's own positions were used. */
  readonly positions: 'defined' | 'automatic';
  readonly boxes: readonly Box[];
  readonly lines: readonly Line[];
}

export interface LayoutOptions {
  /** Ignore the positions of the `el` lines. */
  readonly automatic?: boolean;
  /** Of a child's box, in pixels. */
  readonly sizeOf?: (child: Unit) => Size;
}

const BOX: Size = { width: 160, height: 48 };
/** Between boxes. Half of it is also the margin. */
const GAP: Size = { width: 64, height: 32 };
/** Lines to different rows take different ways between two columns, so that crossing is not taken for joining. */
const WAYS = { count: 6, apart: 7, first: 14, exit: 8 };

/**
 * The map of one jobnet's children; a job group or a start condition is one without relations. The `el` lines
 * are followed if they give every child a cell of its own, leaving out the rows and columns that are empty.
 */
export function layOut(parent: Unit, { automatic, sizeOf = (): Size => BOX }: LayoutOptions = {}): Layout {
  const children = childrenOf(parent);
  const relations = isJobnet(parent) ? parent.relations : [];
  const defined = automatic ? undefined : definedCells(parent);
  const cells = defined ?? automaticCells(children, relations);
  const sized = children.map((child) => ({
    name: child.name,
    ...(cells.get(child.name) ?? { column: 0, row: 0 }),
    ...sizeOf(child),
  }));
  const columns = tracks(
    sized.map(({ column, width }) => [column, width]),
    GAP.width,
  );
  const rows = tracks(
    sized.map(({ row, height }) => [row, height]),
    GAP.height,
  );
  const boxes = sized.map((box) => ({
    ...box,
    x: columns.at(box.column).start,
    y: rows.at(box.row).start + (rows.at(box.row).size - box.height) / 2,
  }));

  const byName = new Map(boxes.map((box) => [box.name, box]));
  const nextInRow = rightNeighbours(boxes);
  const firstColumn = boxes.reduce((least, { column }) => Math.min(least, column), Infinity);
  const route = (from: Box, to: Box): Point[] => {
    const start = { x: from.x + from.width, y: from.y + from.height / 2 };
    const end = { x: to.x, y: to.y + to.height / 2 };
    const way = to.column === firstColumn ? 0 : Math.abs(to.row) % WAYS.count;
    const entrance = to.x - WAYS.first - way * WAYS.apart;
    const isClear = to.column > from.column && (nextInRow.get(from)?.column ?? Infinity) >= to.column;
    if (isClear && from.row === to.row) return [start, end];
    if (isClear) return [start, { x: entrance, y: start.y }, { x: entrance, y: end.y }, end];
    const [column, row] = [columns.at(from.column), rows.at(from.row)];
    const exit = column.start + column.size + WAYS.exit;
    const lane = to.row < from.row ? row.start - GAP.height / 2 : row.start + row.size + GAP.height / 2;
    return [
      start,
      { x: exit, y: start.y },
      { x: exit, y: lane },
      { x: entrance, y: lane },
      { x: entrance, y: end.y },
      end,
    ];
  };
  const lines = relations.flatMap((relation) => {
    const [from, to] = [byName.get(relation.from), byName.get(relation.to)];
    return from && to ? [{ ...relation, points: route(from, to) }] : [];
  });
  return {
    width: columns.length,
    height: rows.length,
    positions: defined ? 'defined' : 'automatic',
    boxes,
    lines,
  };
}

/** A start condition has no place on JP1's map, so it gets a row above the rest. */
const ABOVE: Cell = { column: 0, row: -1 };

function definedCells(parent: Unit): Map<string, Cell> | undefined {
  const elements = new Map(new UnitValues(parent.source).all(UNIT_KEYS.el).map((each) => [each.name, each]));
  const cells = new Map<string, Cell>();
  const taken = new Set<string>();
  for (const { name, kind } of childrenOf(parent)) {
    const element = elements.get(name);
    const placed = element && {
      column: Math.floor(element.x / GRID.width),
      row: Math.floor(element.y / GRID.height),
    };
    const cell = kind === 'start-condition' ? ABOVE : placed;
    if (!cell || taken.has(`${cell.column} ${cell.row}`)) return undefined;
    taken.add(`${cell.column} ${cell.row}`);
    cells.set(name, cell);
  }
  return cells;
}

function automaticCells(children: readonly Unit[], relations: readonly Relation[]): Map<string, Cell> {
  const condition = children.find(({ kind }) => kind === 'start-condition');
  const cells = layeredCells(
    children.filter((child) => child !== condition).map(({ name }) => name),
    relations,
  );
  return condition ? cells.set(condition.name, ABOVE) : cells;
}

interface Tracks {
  readonly length: number;
  at(index: number): { readonly start: number; readonly size: number };
}

/** The columns or the rows that are in use, each as large as its largest box. */
function tracks(boxes: readonly (readonly [index: number, size: number])[], gap: number): Tracks {
  const sizes = new Map<number, number>();
  for (const [index, size] of boxes) sizes.set(index, Math.max(size, sizes.get(index) ?? 0));
  const starts = new Map<number, number>();
  let length = 0;
  for (const [index, size] of [...sizes].sort(([a], [b]) => a - b)) {
    starts.set(index, length + gap / 2);
    length += size + gap;
  }
  return { length, at: (index) => ({ start: starts.get(index) ?? 0, size: sizes.get(index) ?? 0 }) };
}

function rightNeighbours(boxes: readonly Box[]): Map<Box, Box> {
  const sorted = boxes.toSorted((a, b) => a.row - b.row || a.column - b.column);
  return new Map(
    sorted.flatMap((box, index) => {
      const next = sorted[index + 1];
      return next?.row === box.row ? [[box, next] as const] : [];
    }),
  );
}
