import {
  childPath,
  childrenOf,
  findUnit,
  isJob,
  isJobnet,
  leafName,
  parentPath,
  type PlacedUnit,
  ROOT_PATH,
  rootJobnetPath,
  unitNotFound,
  type UnitPath,
  walkUnits,
} from '@yakan/core-model';
import type { ServiceView } from '@yakan/scheduler';
import { visibilityOf } from '../access/visibility.ts';
import type { Selection } from '../operation/request-parts.ts';
import { wildcardMatcher } from './wildcard.ts';

/**
 * The units that an operand and the selection flags mean, parents first. An operand that names nothing is an
 * error. A search passes over what the caller may not view, and a unit that is named by itself is refused.
 */
export function selectUnits(view: ServiceView, operand: UnitPath, selection: Selection = {}): PlacedUnit[] {
  const visibility = visibilityOf(view);
  if (!selection.recursive) visibility.require(operand);
  const named = namedUnits(view, operand);
  const units = selection.recursive ? named.flatMap(({ unit, path }) => [...walkUnits(unit, path)]) : named;
  return units.filter((placed) => isSelected(view, placed, selection) && visibility.sees(placed.path));
}

export function isSelected(
  view: ServiceView,
  { path, unit }: PlacedUnit,
  { only, registered }: Selection,
): boolean {
  if (only === 'groups' && unit.kind !== 'job-group' && unit.kind !== 'manager-group') return false;
  if (only === 'jobs' && !isJob(unit)) return false;
  // `-E` and `-L` choose among jobnets, unless jobs are asked for.
  const wantsJobnets =
    only === 'jobnets' || only === 'root-jobnets' || (only === undefined && registered !== undefined);
  if (wantsJobnets && !isJobnet(unit)) return false;
  if (only !== 'root-jobnets' && registered === undefined) return true;

  const root = rootJobnetPath(view.definitions, path);
  if (only === 'root-jobnets' && root !== path) return false;
  return (
    registered === undefined ||
    registered === (root !== undefined && view.registrations.get(root) !== undefined)
  );
}

/** A unit whose own name looks like a wildcard is taken literally. */
function namedUnits({ definitions }: ServiceView, operand: UnitPath): PlacedUnit[] {
  const exact = findUnit(definitions, operand);
  if (exact) return [{ path: operand, unit: exact }];

  const above = operand === ROOT_PATH ? ROOT_PATH : parentPath(operand);
  const parent = findUnit(definitions, above);
  const matches = wildcardMatcher(leafName(operand));
  const children = parent ? childrenOf(parent).filter(({ name }) => matches(name)) : [];
  if (children.length === 0) throw unitNotFound(operand);
  return children.map((unit) => ({ path: childPath(above, unit.name), unit }));
}
