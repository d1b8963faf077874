import { childPath, pathNames, ROOT_PATH, type UnitPath } from './unit-path.ts';
import { findChild } from './unit-tree.ts';
import type { JobGroup, Unit } from './unit.ts';

/** A job group, or a unit directly in one, that was added, replaced or deleted. */
export interface TreeChange {
  readonly path: UnitPath;
  readonly before?: Unit;
  readonly after?: Unit;
}

/** An edit shares what it leaves alone, so whole branches are passed over by identity. */
export function* treeChanges(
  before: Unit | undefined,
  after: Unit | undefined,
  path = ROOT_PATH,
): Generator<TreeChange> {
  if (before === after) return;
  yield { path, before, after };
  const [oldGroup, newGroup] = [before, after].map((unit) => (unit?.kind === 'job-group' ? unit : undefined));
  for (const child of newGroup?.children ?? []) {
    const old = oldGroup && findChild(oldGroup, child.name);
    if (old !== child) yield* treeChanges(old, child, childPath(path, child.name));
  }
  for (const child of oldGroup?.children ?? []) {
    if (!newGroup || !findChild(newGroup, child.name))
      yield* treeChanges(child, undefined, childPath(path, child.name));
  }
}

/** The tree with another unit, of the same name and type, in the place of an existing one. */
export function replaceUnit(root: JobGroup, path: UnitPath, replacement: Unit): JobGroup {
  const within = (unit: Unit, [name, ...rest]: string[]): Unit => {
    if (name === undefined) return replacement;
    if (!('children' in unit)) return unit;
    return {
      ...unit,
      children: unit.children.map((child) => (child.name === name ? within(child, rest) : child)),
    };
  };
  return within(root, pathNames(path)) as JobGroup;
}
