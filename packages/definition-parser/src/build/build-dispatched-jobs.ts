import type { FlexibleJob, HttpJob, QueueJob } from '@yakan/core-model';
import { FLEXIBLE_KEYS, HTTP_KEYS, QUEUE_KEYS } from '../keys/dispatched-job-keys.ts';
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

export function buildHttpJob(values: UnitValues): HttpJob {
  const { stdout, stderr } = command(values);
  return {
    kind: 'http-job',
    ...standardJobBase(values),
    stdout,
    stderr,
    connectionFile: values.get(HTTP_KEYS.htcfl),
    method: values.get(HTTP_KEYS.htknd),
    request: values.get(HTTP_KEYS.htexm)
      ? { kind: 'extended', queryFile: values.get(HTTP_KEYS.htrqu), bodyFile: values.get(HTTP_KEYS.htrqm) }
      : { kind: 'simple', dataFile: values.get(HTTP_KEYS.htrqf) },
    statusFile: values.get(HTTP_KEYS.htstf),
    headerFile: values.get(HTTP_KEYS.htrhf),
    bodyFile: values.get(HTTP_KEYS.htrbf),
    bodyWithHeader: values.get(HTTP_KEYS.htspt) === 'same',
    codeMappings: values.all(HTTP_KEYS.htcdm),
  };
}
