export { listAudit } from './operations/audit.ts';
export { listLedgerRuns } from './operations/runs.ts';
export { listLogEntries } from './operations/scheduler-log.ts';
