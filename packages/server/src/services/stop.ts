import type { ServiceControl } from '@yakan/scheduler';
import { z } from 'zod';
import { shuttingDown } from '../loop/scheduler-service.ts';
import { nextCommit } from '../loop/watch.ts';
import { serviceOperation } from '../operation/operation.ts';

/**
 * Stops a scheduler service. Answers once the request is committed, which may be long before the service has
 * stopped.
 */
export const stopScheduler = serviceOperation(
  { name: 'services/stop', need: 'administer' },
  { mode: z.enum(['schedule', 'jobnets', 'jobs', 'kill', 'now']) },
  async (call, { mode }) => {
    await call.change(undefined, () => ({ kind: 'stop-service', mode }));
    return {};
  },
);

/** Withdraws a stop that is still waiting. */
export const withdrawStop = serviceOperation(
  { name: 'services/withdraw-stop', need: 'administer' },
  {},
  async (call) => {
    await call.change(undefined, () => ({ kind: 'withdraw-stop' }));
    return {};
  },
);

/** Answers when the service is no longer stopping. Repeating it is harmless. */
export const waitForStop = serviceOperation(
  { name: 'services/wait', need: 'view' },
  {},
  async ({ service, signal }) => {
    const later = nextCommit(service, signal, ({ control }) => outcomeOf(control));
    const outcome = (await service.read(({ control }) => outcomeOf(control))) ?? (await later);
    if (!outcome) throw shuttingDown();
    return { outcome };
  },
);

function outcomeOf({ running, stopping }: ServiceControl): 'stopped' | 'running' | undefined {
  if (stopping) return undefined;
  return running ? 'running' : 'stopped';
}
