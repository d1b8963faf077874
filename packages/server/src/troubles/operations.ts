export { diagnose } from './operations/diagnose.ts';
export { gatherOutput } from './operations/gather-output.ts';
export { managerStatus } from './operations/status.ts';
export { listTroubles } from './operations/troubles.ts';
