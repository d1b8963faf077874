export { buildUnit } from './build/build-unit.ts';
export type { Diagnostic, DiagnosticCode, UnitDiagnostic } from './diagnostic.ts';
export { DEFINITION_LIMITS } from './limits.ts';
export { type Definition, parseDefinition, readDefinition } from './parse-definition.ts';
export { type PrintOptions, printUnit } from './print-unit.ts';
export { quoteValue, unquoteValue } from './syntax/quoting.ts';
