export { addAlert, listAlerts, removeAlert, testAlerts } from './operations/alerts.ts';
export { getHeartbeat, removeHeartbeat, setHeartbeat } from './operations/heartbeat.ts';
export { findLockedSecrets } from './operations/locked-secrets.ts';
export { readActionOutput } from './operations/output.ts';
export { rerunAction } from './operations/rerun.ts';
export { listActionResults } from './operations/results.ts';
export { listActions, loadActions } from './operations/rules.ts';
