import { childPath, type Unit, type UnitPath, type UnitSource } from '@yakan/core-model';

export type TreeEdit =
  /** Adds a unit, or puts it in the place of its namesake. `checked`: it has passed the checks for this place. */
  | { readonly kind: 'put'; readonly parent: UnitPath; readonly unit: Unit; readonly checked?: boolean }
  /** With all below it, and its relations. */
  | { readonly kind: 'remove'; readonly path: UnitPath }
  /** It keeps its place, its relations, and the `ejn` of siblings that name it. */
  | { readonly kind: 'rename'; readonly path: UnitPath; readonly name: string }
  /** Other lines for the unit itself, under the same name. Its children stay. `/` may be rewritten too. */
  | { readonly kind: 'rewrite'; readonly path: UnitPath; readonly source: UnitSource };

export function editedPath(edit: TreeEdit): UnitPath {
  return edit.kind === 'put' ? childPath(edit.parent, edit.unit.name) : edit.path;
}
