/** Follows a chain of actions through the runs that their commands start or operate on. */
import { ACTION_DEPTH, type Jp1Event } from '@yakan/core-model';
import type { ExecId } from '@yakan/scheduler';
import type { Credential } from '../access/authenticate.ts';
import type { SchedulerService } from '../loop/scheduler-service.ts';
import type { Manager } from '../manager.ts';

const REMEMBERED_RUNS = 10_000;

/** Depths are only in memory: after a restart, a loop is counted from its start again. */
const runDepths = new WeakMap<SchedulerService, Map<ExecId, string>>();

/** How many actions led to the job that is calling. */
export function depthOfCaller(manager: Manager, credential: Credential): string | undefined {
  const ticket = credential.kind === 'job' ? manager.dispatchOf(credential.attemptId) : undefined;
  if (!ticket) return undefined;
  const { task, execId } = ticket.dispatch;
  const own = task.kind === 'process' ? task.variables[ACTION_DEPTH] : undefined;
  return own ?? depthOfRun(manager, ticket.service, execId);
}

/** An operation without a depth is a person's doing, which ends the run's chain. */
export function noteOperation(
  service: SchedulerService,
  execIds: readonly ExecId[],
  depth: string | undefined,
): void {
  const depths = runDepths.get(service) ?? new Map<ExecId, string>();
  runDepths.set(service, depths);
  for (const execId of execIds) {
    depths.delete(execId);
    if (depth !== undefined) depths.set(execId, depth);
  }
  for (const oldest of depths.keys()) {
    if (depths.size <= REMEMBERED_RUNS) break;
    depths.delete(oldest);
  }
}

/** The event of a run has the depth of the action that started the run. */
export function withDepth(manager: Pick<Manager, 'services'>, event: Jp1Event): Jp1Event {
  const depth =
    event.unit && depthOfRun(manager, event.unit.service, event.unit.execId ?? event.attributes['A3'] ?? '');
  return depth ? { ...event, attributes: { [ACTION_DEPTH]: depth, ...event.attributes } } : event;
}

function depthOfRun(
  { services }: Pick<Manager, 'services'>,
  name: string,
  execId: ExecId,
): string | undefined {
  const service = services.find((each) => each.name === name);
  return service && runDepths.get(service)?.get(execId);
}
