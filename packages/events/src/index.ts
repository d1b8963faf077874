export * from './actions/index.ts';
export * from './attributes.ts';
export * from './condition-words.ts';
export * from './facts.ts';
export * from './logs/log-filters.ts';
export * from './logs/trap-action-file.ts';
export * from './matcher.ts';
export * from './pattern.ts';
export { at, type ConfLine, confLines } from './snmp/conf-lines.ts';
export { type GatewayConf, parseGatewayConf } from './snmp/gateway-conf.ts';
export { EVERY_TRAP, type FilterRule, parseTrapFilter, effectOn } from './snmp/trap-filter.ts';
export {
  parseTrapNames,
  type TrapNames,
  ENTERPRISE_SPECIFIC,
  GENERIC_TRAPS_OID,
  definitionOf,
  type TrapDefinition,
} from './snmp/trap-names.ts';
