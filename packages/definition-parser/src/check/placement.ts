import {
  findChild,
  type JobGroup,
  lineage,
  ROOT_PATH,
  type Unit,
  type UnitKind,
  unitNotFound,
  type UnitPath,
} from '@yakan/core-model';

/** Where units are going to be. It decides what may be there, and which jobnets are roots. */
export interface Placement {
  readonly parent: UnitPath;
  /** The kinds of the units from `/` down to the parent. */
  readonly ancestors: readonly UnitKind[];
  /** Finds the units that are there already. */
  readonly existing?: (name: string) => Unit | undefined;
}

export const TOP_LEVEL: Placement = { parent: ROOT_PATH, ancestors: ['job-group'] };

/** The placement of the children of an existing unit. */
export function placementUnder(root: JobGroup, parent: UnitPath): Placement {
  const line = lineage(root, parent);
  const holder = line?.at(-1)?.unit;
  if (!line || !holder) throw unitNotFound(parent);
  return {
    parent,
    ancestors: line.map(({ unit }) => unit.kind),
    existing: (name) => findChild(holder, name),
  };
}
