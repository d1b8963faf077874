import {
  childrenOf,
  findChild,
  isJobnet,
  type JobGroup,
  pathNames,
  type Unit,
  type UnitPath,
} from '@yakan/core-model';

// Units never change, so an answer lives as long as its unit.
const known = new WeakMap<Unit, readonly string[]>();

/** The resource groups of a unit and of all below it. */
export function groupsWithin(unit: Unit): readonly string[] {
  const children = childrenOf(unit);
  if (children.length === 0) return [unit.source.resourceGroup];
  let groups = known.get(unit);
  if (!groups) {
    groups = [...new Set([unit.source.resourceGroup, ...children.flatMap(groupsWithin)])];
    known.set(unit, groups);
  }
  return groups;
}

/**
 * The resource groups that decide who may see a unit, or nothing if there is no such unit. A root jobnet is
 * seen whole or not at all, since its units' states follow from each other. A job group stands by itself.
 */
export function groupsToView(definitions: JobGroup, path: UnitPath): readonly string[] | undefined {
  let unit: Unit | undefined = definitions;
  for (const name of pathNames(path)) {
    if (isJobnet(unit)) break;
    unit = findChild(unit, name);
    if (!unit) return undefined;
  }
  return isJobnet(unit) ? groupsWithin(unit) : [unit.source.resourceGroup];
}
