import { YakanError } from '../errors/yakan-error.ts';
import { childPath, pathNames, ROOT_PATH, type UnitPath } from './unit-path.ts';
import { childrenOf, isJobnet, type JobGroup, type Unit } from './unit.ts';

export interface PlacedUnit<T extends Unit = Unit> {
  readonly path: UnitPath;
  readonly unit: T;
}

/** The job group `/`, holding these units and no calendar of its own. */
export function rootGroup(children: readonly Unit[] = []): JobGroup {
  return {
    kind: 'job-group',
    name: '',
    type: 'g',
    recovery: false,
    planning: false,
    calendar: { dates: new Map(), weekdays: {} },
    source: { name: '', mode: '', owner: '', resourceGroup: '', parameters: [{ key: 'ty', value: 'g' }] },
    children,
  };
}

// Units never change, so an index lives as long as its unit.
const childIndexes = new WeakMap<Unit, ReadonlyMap<string, Unit>>();

export function findChild(parent: Unit, name: string): Unit | undefined {
  let index = childIndexes.get(parent);
  if (!index) {
    index = new Map(childrenOf(parent).map((child) => [child.name, child]));
    childIndexes.set(parent, index);
  }
  return index.get(name);
}

/** The units from `/` down to `path`, or nothing when there is no such unit. */
export function lineage(root: JobGroup, path: UnitPath): PlacedUnit[] | undefined {
  let current: PlacedUnit = { path: ROOT_PATH, unit: root };
  const line = [current];
  for (const name of pathNames(path)) {
    const unit = findChild(current.unit, name);
    if (!unit) return undefined;
    current = { path: childPath(current.path, name), unit };
    line.push(current);
  }
  return line;
}

export function findUnit(root: JobGroup, path: UnitPath): Unit | undefined {
  return lineage(root, path)?.at(-1)?.unit;
}

export function unitNotFound(path: UnitPath): YakanError {
  return new YakanError('unit-not-found', {
    en: `The unit ${path} does not exist.`,
    ja: `ユニット ${path} は存在しません。`,
  });
}

export function requireUnit(root: JobGroup, path: UnitPath): Unit {
  const unit = findUnit(root, path);
  if (!unit) throw unitNotFound(path);
  return unit;
}

/** The root jobnet that is, or holds, the unit. */
export function rootJobnetPath(root: JobGroup, path: UnitPath): UnitPath | undefined {
  return lineage(root, path)?.find(({ unit }) => isJobnet(unit))?.path;
}

/** The unit and all below it, parents first, in the order of definition. */
export function* walkUnits(unit: Unit, path: UnitPath): Generator<PlacedUnit> {
  yield { path, unit };
  for (const child of childrenOf(unit)) yield* walkUnits(child, childPath(path, child.name));
}

/** The root jobnets at or below a job group. */
export function* rootJobnetPaths(unit: Unit, path: UnitPath): Generator<UnitPath> {
  if (isJobnet(unit)) yield path;
  else for (const child of childrenOf(unit)) yield* rootJobnetPaths(child, childPath(path, child.name));
}
