export { searchEvents } from './operations/search.ts';
export { sendEvents } from './operations/send.ts';
export { reloadSnmp } from './snmp/reload.ts';
