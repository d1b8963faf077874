import { formatInstant, statusClass } from '@yakan/core-model';
import type { ServiceControl, ServiceView } from '@yakan/scheduler';
import { servicesFor } from '../access/guarded-service.ts';
import { visibilityOf } from '../access/visibility.ts';
import { managerOperation, serviceOperation } from '../operation/operation.ts';
import { byName } from '../operation/paging.ts';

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
export const schedulerStatus = serviceOperation(
  { name: 'services/status', need: 'view' },
  {},
  ({ service }) => service.read(statusOf),
);

/** The scheduler services and their states. The default service comes first. */
export const listServices = managerOperation({ name: 'services/list', need: 'view' }, {}, async (call) => ({
  services: await Promise.all(servicesFor(call).map((service) => service.read(statusOf))),
})).paged({ services: byName });

export function stateOf({ running, stopping }: ServiceControl): SchedulerStatus['state'] {
  return running ? (stopping ? 'stopping' : 'running') : 'stopped';
}

/** The status counts the jobnets that the caller may view. */
function statusOf(view: ServiceView): SchedulerStatus {
  const { name, control, rules, registrations, runs } = view;
  const visibility = visibilityOf(view);
  const { running, stopping, suppressed, startedAt } = control;
  return {
    name,
    state: stateOf(control),
    stoppingAfter: stopping?.after ?? null,
    suppressed,
    startedAt: running && startedAt !== undefined ? formatInstant(startedAt, rules.zone) : null,
    timeZone: rules.zone,
    scheduleHours: rules.scheduleHours,
    registeredJobnets: registrations.values().filter(({ path }) => visibility.sees(path)).length,
    runningJobnets: runs
      .values()
      .filter(({ root, path }) => statusClass(root.status) === 'running' && visibility.sees(path)).length,
  };
}
