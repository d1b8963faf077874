import type { FlexibleJob, QueueJob } from '@yakan/core-model';
import { FLEXIBLE_KEYS, QUEUE_KEYS } from '../keys/dispatched-job-keys.ts';
import type { UnitValues } from '../keys/unit-values.ts';
import { command, standardJobBase, transfers } from './build-standard-jobs.ts';

export function buildQueueJob(values: UnitValues): QueueJob {
  return {
    kind: 'queue-job',
    ...standardJobBase(values),
    command: command(values),
    transfers: transfers(values),
    queue: values.get(QUEUE_KEYS.qu),
    queueHost: values.get(QUEUE_KEYS.qm),
    requestName: values.get(QUEUE_KEYS.req),
  };
}

export function buildFlexibleJob(values: UnitValues): FlexibleJob {
  return {
    kind: 'flexible-job',
    ...standardJobBase(values),
    command: command(values),
    destination: values.get(FLEXIBLE_KEYS.da),
    broadcast: values.get(FLEXIBLE_KEYS.fxg),
  };
}
