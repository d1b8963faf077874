import { type Language, type UnitFamily, type UnitPath, unitType } from '@yakan/core-model';
import type { Listing, ShownGeneration, ShownUnit } from '@yakan/server';

/** One unit in one generation: what a line is printed from. */
export interface Row {
  readonly listing: Listing;
  readonly generation: ShownGeneration;
  readonly unit: ShownUnit;
  readonly language: Language;
}

export function rowsOf(listing: Listing, language: Language): Row[] {
  return listing.generations.flatMap((generation) =>
    generation.units.map((unit) => ({ listing, generation, unit, language })),
  );
}

export function familyOf({ unit }: Row): UnitFamily | undefined {
  return unitType(unit.type)?.family;
}

/** The name that `-X yes` takes: below a planning group it leaves out the root jobnet. */
export function nameThroughGroup({ generation: { planningGroup, root }, unit }: Row): UnitPath {
  return planningGroup === null ? unit.path : planningGroup + unit.path.slice(root.length);
}
