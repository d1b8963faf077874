import {
  findUnit,
  type JobGroup,
  type Parameter,
  resolvePath,
  ROOT_PATH,
  type Unit,
  type UnitPath,
  walkUnits,
} from '@yakan/core-model';
import { plainValues, type UnitDiagnostic, unquoteValue } from '@yakan/definition-parser';

/** The keys that hold the full name of another unit. */
const REFERENCES = ['jc', 'eun', 'ncr', 'ncn'];
/** With `ncex=y`, these name a unit of another scheduler service. */
const CONNECTIONS = ['ncr', 'ncn'];

/** The unit of this service that one of a unit's lines names in full. */
export function referenceOf(unit: Unit, { key, value }: Parameter): UnitPath | undefined {
  if (!REFERENCES.includes(key)) return undefined;
  if (CONNECTIONS.includes(key) && plainValues(unit, ['ncex']).ncex?.[0] === 'y') return undefined;
  return resolvePath(unquoteValue(value));
}

/** A warning for each unit that names one which an edit took away: it may wait for ever, or lose its calendar. */
export function lostReferences(before: JobGroup, after: JobGroup): UnitDiagnostic[] {
  const warnings: UnitDiagnostic[] = [];
  for (const { path, unit } of walkUnits(after, ROOT_PATH)) {
    for (const line of unit.source.parameters) {
      const [{ key }, target] = [line, referenceOf(unit, line)];
      if (target === undefined || findUnit(after, target) || !findUnit(before, target)) continue;
      const message = {
        en: `${key} names ${target}, which no longer exists.`,
        ja: `${key} が指す ${target} は存在しなくなりました。`,
      };
      warnings.push({ severity: 'warning', code: 'missing-reference', path, key, message });
    }
  }
  return warnings;
}
