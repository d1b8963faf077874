import { isWithin, type PlacedUnit } from '@yakan/core-model';

/** Of units in the order of `selectUnits`, those that are not inside another. */
export function outermost(units: readonly PlacedUnit[]): PlacedUnit[] {
  const kept: PlacedUnit[] = [];
  for (const placed of units) {
    const last = kept.at(-1);
    if (!last || !isWithin(placed.path, last.path)) kept.push(placed);
  }
  return kept;
}
