import type { Relation } from '@yakan/core-model';

export interface Cell {
  readonly column: number;
  readonly row: number;
}

/** Units with no relation are set in rows of at least this many. */
const LOOSE_COLUMNS = 6;

interface Node {
  readonly name: string;
  readonly before: Node[];
  readonly after: Node[];
  column: number;
  row: number;
}

/**
 * A cell for each name, so that relations point to the right and a chain stays on one row. Flows that are not
 * connected lie one below the other. It takes n log n steps, which general layout libraries do not promise.
 */
export function layeredCells(names: readonly string[], relations: readonly Relation[]): Map<string, Cell> {
  const nodes = new Map(
    names.map((name): [string, Node] => [name, { name, before: [], after: [], column: 0, row: 0 }]),
  );
  for (const relation of relations) {
    const [from, to] = [nodes.get(relation.from), nodes.get(relation.to)];
    if (!from || !to || from === to) continue;
    from.after.push(to);
    to.before.push(from);
  }
  assignColumns([...nodes.values()]);

  const flows = connectedFlows([...nodes.values()]);
  let top = 0;
  for (const flow of flows.filter(({ length }) => length > 1)) top = assignRows(flow, top);
  const loose = flows.filter(({ length }) => length === 1).flat();
  const width = Math.max(LOOSE_COLUMNS, Math.ceil(Math.sqrt(loose.length / 2)));
  loose.forEach((node, index) => {
    node.column = index % width;
    node.row = top + Math.floor(index / width);
  });
  return new Map([...nodes].map(([name, { column, row }]) => [name, { column, row }]));
}

/** The longest path from a start. Units on a loop, which only a faulty definition has, stay where they were reached. */
function assignColumns(nodes: readonly Node[]): void {
  const waiting = new Map(nodes.map((node) => [node, node.before.length]));
  const ready = nodes.filter(({ before }) => before.length === 0);
  for (const node of ready) {
    for (const next of node.after) {
      next.column = Math.max(next.column, node.column + 1);
      const left = (waiting.get(next) ?? 0) - 1;
      waiting.set(next, left);
      if (left === 0) ready.push(next);
    }
  }
  // A start that is needed only late stands next to what needs it.
  for (const node of nodes) {
    if (node.before.length > 0 || node.after.length === 0) continue;
    node.column = node.after.reduce((least, { column }) => Math.min(least, column), Infinity) - 1;
  }
}

function connectedFlows(nodes: readonly Node[]): Node[][] {
  const seen = new Set<Node>();
  return nodes.flatMap((first) => {
    if (seen.has(first)) return [];
    const flow = new Set([first]);
    for (const node of flow) {
      seen.add(node);
      for (const neighbour of node.after.concat(node.before)) flow.add(neighbour);
    }
    return [[...flow]];
  });
}

/** Column by column, each unit as level with its predecessors as the others allow. Returns the first free row. */
function assignRows(flow: readonly Node[], top: number): number {
  const columns = new Map<number, Node[]>();
  for (const node of flow.toSorted((a, b) => a.column - b.column)) {
    const column = columns.get(node.column) ?? [];
    columns.set(node.column, column);
    column.push(node);
  }
  let bottom = top;
  for (const column of columns.values()) {
    const wishes = column.map((node) => {
      const rows = node.before.filter((each) => each.column < node.column).map(({ row }) => row);
      const mean = rows.length > 0 ? rows.reduce((sum, row) => sum + row) / rows.length : Number.MAX_VALUE;
      return { node, mean, row: rows.length > 0 ? rows.reduce((a, b) => Math.min(a, b)) : top };
    });
    let free = top;
    for (const { node, row } of wishes.sort((a, b) => a.row - b.row || a.mean - b.mean)) {
      node.row = Math.max(row, free);
      free = node.row + 1;
    }
    bottom = Math.max(bottom, free);
  }
  return bottom;
}
