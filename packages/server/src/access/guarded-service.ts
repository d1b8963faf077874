import { resolvePath } from '@yakan/core-model';
import type { ServiceView } from '@yakan/scheduler';
import type { SchedulerService } from '../loop/scheduler-service.ts';
import type { Manager } from '../manager.ts';
import type { Rights } from './rights.ts';
import { viewedBy, type Visibility, visibilityOf } from './visibility.ts';

/** A scheduler service as an operation has it: it can take a step only through its call's `change`. */
export type GuardedService = Pick<SchedulerService, 'name' | 'read' | 'onCommit'>;

export function guardService(
  service: SchedulerService,
  guard: (view: ServiceView) => ServiceView,
): GuardedService {
  return {
    name: service.name,
    read: (query) => service.read((view) => query(guard(view))),
    onCommit: (listener) => service.onCommit(listener),
  };
}

/**
 * Gives a view the caller's visibility, and refuses outright a request whose `execId` or `unit` names a hidden
 * run or part of a jobnet. A job group may be named in any case, as the way to what it holds.
 */
export function guardFor(
  rights: Rights,
  { unit, execId, parent, source }: Readonly<Record<string, unknown>> = {},
): (view: ServiceView) => ServiceView {
  const named = [execId, unit, parent, source].filter((name) => typeof name === 'string');
  return (view) => {
    const visibility = visibilityOf(viewedBy(rights, view, named));
    const run = typeof execId === 'string' ? view.runs.get(execId) : undefined;
    if (run) visibility.require(run.path);
    if (typeof unit === 'string') visibility.requireUnlessGroup(resolvePath(unit));
    return view;
  };
}

/** Every service, guarded, for an operation on the manager as a whole. */
export function servicesFor({ manager, rights }: { manager: Manager; rights: Rights }): GuardedService[] {
  return manager.services.map((service) => guardService(service, guardFor(rights)));
}

/** What the caller may view, by the name of each scheduler service. */
export async function visibilityByService(call: {
  manager: Manager;
  rights: Rights;
}): Promise<Map<string, Visibility>> {
  return new Map(
    await Promise.all(
      servicesFor(call).map(async ({ name, read }) => [name, await read(visibilityOf)] as const),
    ),
  );
}
