import { isJobnet, type JobGroup, ROOT_PATH, type Unit, type UnitPath, walkUnits } from '@yakan/core-model';
import { candidatesFor } from './paired-run.ts';

/** Who may wait for a root jobnet, by a wait condition or a connector. */
export interface Awaited {
  /** Their root jobnets. */
  readonly by: ReadonlySet<UnitPath>;
  /** The units below its root that they name. */
  readonly units: ReadonlySet<UnitPath>;
}

const indexes = new WeakMap<JobGroup, Map<UnitPath, Awaited>>();

/** Worked out once for each version of the definitions. */
export function awaitedOf(definitions: JobGroup, root: UnitPath): Awaited | undefined {
  let index = indexes.get(definitions);
  if (!index) indexes.set(definitions, (index = indexOf(definitions)));
  return index.get(root);
}

function indexOf(definitions: JobGroup): Map<UnitPath, Awaited> {
  const index = new Map<UnitPath, { by: Set<UnitPath>; units: Set<UnitPath> }>();
  let waiter: UnitPath | undefined;
  for (const { path, unit } of walkUnits(definitions, ROOT_PATH)) {
    if (isJobnet(unit) && !(waiter && path.startsWith(`${waiter}/`))) waiter = path;
    for (const target of targetsOf(unit).flatMap((name) => candidatesFor(definitions, name))) {
      const awaited = index.get(target.root) ?? { by: new Set(), units: new Set() };
      index.set(target.root, awaited);
      if (waiter) awaited.by.add(waiter);
      if (target.path !== target.root) awaited.units.add(target.path);
    }
  }
  return index;
}

function targetsOf(unit: Unit): readonly string[] {
  if (unit.kind === 'connector') return unit.target === undefined ? [] : [unit.target];
  return ('hold' in unit && unit.wait?.targets) || [];
}
