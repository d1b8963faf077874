export { listAgentJobs } from './agent-jobs.ts';
export { getQueuedJob, listQueuedJobs, operateQueuedJob, readQueuedJobOutput } from './jobs.ts';
export { addNamedQueue, changeNamedQueue, listQueues, removeNamedQueue, setGates } from './queues.ts';
export { submitJob } from './submit.ts';
