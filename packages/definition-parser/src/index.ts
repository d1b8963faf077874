export { buildUnit } from './units/build-unit.ts';
export { checkUnit, checkUnitAlone, TOO_MANY_FINDINGS } from './units/check-unit.ts';
export { type Placement, placementUnder } from './check/placement.ts';
export {
  type Diagnostic,
  type DiagnosticCode,
  excerpt,
  type Fault,
  type FileDiagnostic,
  type FilePlace,
  isWorthSaying,
  SEVERITIES,
  type UnitDiagnostic,
} from './diagnostic.ts';
export { applyChanges, takesKey } from './edit/apply-changes.ts';
export type { KeyChange } from './edit/key-change.ts';
export { notAGroup, withCalendar } from './edit/edit-calendar.ts';
export {
  elementAt,
  formatRelation,
  GRID,
  withChildren,
  withChildRenamed,
  withoutChildren,
} from './edit/edit-children.ts';
export { setParameter } from './edit/edit-parameters.ts';
export { describeKeys, type KeyDescription } from './units/describe-keys.ts';
export { plainValues } from './units/plain-values.ts';
export { DEFINITION_LIMITS } from './limits.ts';
export {
  decodeDefinition,
  type Definition,
  type DefinitionFile,
  type DefinitionFiles,
  parseDefinition,
  readDefinition,
  readDefinitions,
  readInSlices,
  type ReadOptions,
} from './parse-definition.ts';
export { byEnds, printUnit } from './print-unit.ts';
export { SourceMap } from './source-map.ts';
export { quoteValue, unquoteValue } from './syntax/quoting.ts';
export { DEADLINE, splitRuleNumber } from './values/rule-values.ts';
export { compareTrees, sameSource, type UnitDifference } from './compare/compare-units.ts';
export { findUnits, type UnitQuery } from './search/find-units.ts';
export { formatDefinition, syntaxErrors } from './rewrite/format-definition.ts';
export { irreversiblePair, type MappingRule, SiteMapping } from './rewrite/site-mapping.ts';
export { UNIT_KEYS } from './keys/common-keys.ts';
export { UnitValues } from './keys/unit-values.ts';
export { KEY_TABLE, findKey } from './units/key-table.ts';
export { type Key } from './keys/key.ts';
export { CONTAINERS } from './keys/kind-sets.ts';
export {
  ELEMENT,
  RELATION_KIND,
  UNIT_NAME,
  MAP_SIZE,
  MACRO_NAME,
  TYPE_CODE,
  RELATION,
} from './values/name-values.ts';
export { integer, readText, within } from './values/value-syntax.ts';
export { NESTED_TOO_DEEP, TOO_MANY_STATEMENTS } from './syntax/syntax-faults.ts';
export { StatementScanner } from './syntax/statement-scanner.ts';
export { requestedExtractions } from './build/build-standard-jobs.ts';
export { GROUP_KEYS } from './keys/container-keys.ts';
