/** An entry of its own, so that reading the settings loads no other part of the manager. */
export { SNMP_SETTINGS } from './events/snmp/snmp-settings.ts';
export { RETENTION_SETTINGS } from './loop/retention-settings.ts';
