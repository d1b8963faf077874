import type { Unit, UnitSource } from '@yakan/core-model';
import { UnitValues } from '../keys/unit-values.ts';
import { KIND_PARSERS } from '../kinds/kind-table.ts';

/**
 * The typed unit for what was written. It never fails: a bad value gives the default, and saying that it
 * is bad is left to the checks. A kind of unit that holds nothing drops the children.
 */
export function buildUnit(source: UnitSource, children: readonly Unit[]): Unit {
  const values = new UnitValues(source);
  return KIND_PARSERS[values.kind].build(values, children);
}
