export { rotateLog } from './rotate-log.ts';
export { startScheduler } from './start.ts';
export { listServices, schedulerStatus } from './status.ts';
export { stopScheduler, waitForStop, withdrawStop } from './stop.ts';
export { suppressExecution } from './suppress.ts';
