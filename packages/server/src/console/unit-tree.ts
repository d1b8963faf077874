import {
  childPath,
  childrenOf,
  type PlacedUnit,
  requireUnit,
  rootJobnetPath,
  type Unit,
} from '@yakan/core-model';
import { type Visibility, visibilityOf } from '../access/visibility.ts';
import { serviceOperation } from '../operation/operation.ts';
import { byPath } from '../operation/paging.ts';
import { unitPath } from '../operation/request-parts.ts';

/** What is directly in a unit, in the order of definition. A job group that the caller may not view is named only if it leads to something that they may. */
export const listChildren = serviceOperation(
  { name: 'console/children', need: 'view' },
  { unit: unitPath },
  ({ service }, { unit: path }) =>
    service.read((view) => {
      const visibility = visibilityOf(view);
      const parent = { path, unit: requireUnit(view.definitions, path) };
      visibility.requireUnlessGroup(path);
      return {
        units: placedChildren(parent)
          .filter((child) => leadsToVisible(visibility, child))
          .map((child) => ({
            path: child.path,
            type: child.unit.type,
            hasChildren: childrenOf(child.unit).length > 0,
            registered: view.registrations.get(child.path) !== undefined,
          })),
      };
    }),
).paged({ units: byPath });

/** What a unit is, without its text. */
export const showUnit = serviceOperation(
  { name: 'console/unit', need: 'view' },
  { unit: unitPath },
  ({ service }, { unit: path }) =>
    service.read((view) => {
      const visibility = visibilityOf(view);
      const unit = requireUnit(view.definitions, path);
      visibility.require(path);
      const root = rootJobnetPath(view.definitions, path) ?? null;
      return {
        path,
        type: unit.type,
        comment: unit.comment ?? null,
        root,
        registered: root !== null && view.registrations.get(root) !== undefined,
        /** How many units its text holds, or `null` if the caller may not view them all. */
        size: visibility.seesWhole(path) ? sizeOf(unit) : null,
      };
    }),
);

function placedChildren({ path, unit }: PlacedUnit): PlacedUnit[] {
  return childrenOf(unit).map((child) => ({ path: childPath(path, child.name), unit: child }));
}

function leadsToVisible(visibility: Visibility, placed: PlacedUnit): boolean {
  if (visibility.sees(placed.path)) return true;
  return (
    placed.unit.kind === 'job-group' &&
    placedChildren(placed).some((each) => leadsToVisible(visibility, each))
  );
}

function sizeOf(unit: Unit): number {
  return childrenOf(unit).reduce((sum, child) => sum + sizeOf(child), 1);
}
