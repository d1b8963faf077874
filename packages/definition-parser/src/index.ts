export { buildUnit } from './build/build-unit.ts';
export { checkUnit, checkUnitAlone } from './check/check-unit.ts';
export { type Placement, placementUnder } from './check/placement.ts';
export type { Diagnostic, DiagnosticCode, FilePlace, UnitDiagnostic } from './diagnostic.ts';
export { applyChanges, type KeyChange, takesKey } from './edit/apply-changes.ts';
export { notAGroup, withCalendar } from './edit/edit-calendar.ts';
export { withChildRenamed, withChildren, withoutChildren } from './edit/edit-children.ts';
export { removeParameter, setParameter } from './edit/edit-parameters.ts';
export { describeKeys, type KeyDescription } from './keys/describe-keys.ts';
export { plainValues } from './keys/plain-values.ts';
export { DEFINITION_LIMITS } from './limits.ts';
export {
  decodeDefinition,
  type Definition,
  type DefinitionFile,
  parseDefinition,
  readDefinition,
  readDefinitions,
  readInSlices,
  type ReadOptions,
} from './parse-definition.ts';
export { byEnds, type PrintOptions, printUnit } from './print-unit.ts';
export { SourceMap } from './source-map.ts';
export { quoteValue, unquoteValue } from './syntax/quoting.ts';
export { DEADLINE } from './values/rule-values.ts';
export {
  compareTrees,
  type KeyDifference,
  sameSource,
  type UnitDifference,
} from './compare/compare-units.ts';
export { type Box, type Layout, layOut, type Line, type Size } from './layout/lay-out.ts';
export { findUnits, type FoundUnit, type UnitQuery } from './search/find-units.ts';
export { type ExportedColumn, exportWorkbook } from './workbook/export-workbook.ts';
export { type ImportedWorkbook, importWorkbook } from './workbook/import-workbook.ts';
export type { Cell, Sheet, SheetRow } from './workbook/sheet.ts';
export { formatDefinition, syntaxErrors } from './rewrite/format-definition.ts';
export { irreversiblePair, type MappingRule, SiteMapping } from './rewrite/site-mapping.ts';
