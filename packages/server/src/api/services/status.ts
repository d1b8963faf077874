import { formatInstant, statusClass } from '@yakan/core-model';
import type { ServiceControl, ServiceView } from '@yakan/scheduler';
import { managerOperation, serviceOperation } from '../operation.ts';

export interface SchedulerStatus {
  readonly name: string;
  readonly state: 'running' | 'stopping' | 'stopped';
  /** What a stopping service waits for. */
  readonly stoppingAfter: 'schedule' | 'jobnets' | 'jobs' | null;
  readonly suppressed: boolean;
  readonly startedAt: string | null;
  readonly timeZone: string;
  readonly scheduleHours: 24 | 48;
  readonly registeredJobnets: number;
  readonly runningJobnets: number;
}

/** The state of a scheduler service. */
export const schedulerStatus = serviceOperation({}, ({ service }) => service.read(statusOf));

/** The scheduler services and their states. The default service comes first. */
export const listServices = managerOperation({}, async ({ manager }) => ({
  services: await Promise.all(manager.services.map((service) => service.read(statusOf))),
}));

export function stateOf({ running, stopping }: ServiceControl): SchedulerStatus['state'] {
  return running ? (stopping ? 'stopping' : 'running') : 'stopped';
}

function statusOf({ name, control, rules, registrations, runs }: ServiceView): SchedulerStatus {
  const { running, stopping, suppressed, startedAt } = control;
  return {
    name,
    state: stateOf(control),
    stoppingAfter: stopping?.after ?? null,
    suppressed,
    startedAt: running && startedAt !== undefined ? formatInstant(startedAt, rules.zone) : null,
    timeZone: rules.zone,
    scheduleHours: rules.scheduleHours,
    registeredJobnets: registrations.values().length,
    runningJobnets: runs.values().filter(({ root }) => statusClass(root.status) === 'running').length,
  };
}
