import { parentPath, ROOT_PATH, type UnitPath } from '@yakan/core-model';

/** Leaves out what lies within another of them, for an operation that reaches a unit's contents by itself. */
export function outermost<Placed extends { readonly path: UnitPath }>(selected: readonly Placed[]): Placed[] {
  const paths = new Set(selected.map(({ path }) => path));
  const isCovered = (path: UnitPath): boolean =>
    path !== ROOT_PATH && (paths.has(parentPath(path)) || isCovered(parentPath(path)));
  return selected.filter(({ path }) => !isCovered(path));
}
