import { createHash } from 'node:crypto';
import {
  childPath,
  childrenOf,
  type JobGroup,
  ROOT_PATH,
  sliceEvery,
  type Slices,
  type Unit,
  type UnitPath,
  type UnitSource,
} from '@yakan/core-model';
import { buildUnit } from '@yakan/definition-parser';
import type { StoredRows } from '@yakan/store';

/**
 * Definitions are stored as they were written, never as the typed model, which is rebuilt from
 * them. A job group names its children, which have rows of their own; any other unit holds them.
 */
interface StoredUnit extends UnitSource {
  readonly children?: readonly StoredUnit[];
  readonly childNames?: readonly string[];
}

const ROWS_A_SLICE = 50;

// Units never change, so neither do their IDs.
const ids = new WeakMap<Unit, string>();

export function storedUnit(unit: Unit): StoredUnit {
  const children = childrenOf(unit);
  if (unit.kind === 'job-group') return { ...unit.source, childNames: children.map(({ name }) => name) };
  return children.length > 0 ? { ...unit.source, children: children.map(storedUnit) } : unit.source;
}

export function definitionId(unit: Unit): string {
  let id = ids.get(unit);
  if (id === undefined) {
    id = createHash('sha256')
      .update(JSON.stringify(storedUnit(unit)))
      .digest('base64url');
    ids.set(unit, id);
  }
  return id;
}

export function restoreUnit(id: string, body: unknown): Unit {
  const build = (stored: StoredUnit): Unit => {
    if (!stored.children) return buildUnit(stored, []);
    const { children, ...source } = stored;
    return buildUnit(source, children.map(build));
  };
  const unit = build(body as StoredUnit);
  ids.set(unit, id);
  return unit;
}

export function* restoreTree(rows: StoredRows['units']): Slices<JobGroup | undefined> {
  const byPath = new Map(rows.map((row) => [row.path, row]));
  const isSliceFull = sliceEvery(ROWS_A_SLICE);
  function* build(path: UnitPath): Slices<Unit> {
    if (isSliceFull()) yield;
    const row = byPath.get(path);
    if (!row) throw new Error(`The table units has no row for ${path}, which its job group lists.`);
    const { childNames, ...source } = row.body as StoredUnit;
    if (!childNames) return restoreUnit(row.id, row.body);
    const children: Unit[] = [];
    for (const name of childNames) children.push(yield* build(childPath(path, name)));
    return buildUnit(source, children);
  }
  return byPath.has(ROOT_PATH) ? ((yield* build(ROOT_PATH)) as JobGroup) : undefined;
}
