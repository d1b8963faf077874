import { ACTION_DEPTH, isOwnHost, LOCAL_AGENT, type Status } from '@yakan/core-model';
import { type CommandAction, renderCommand, type Values } from '@yakan/events';
import type { ProcessTask } from '@yakan/protocol/agent/protocol.ts';
import { type QueuedJob, queuedJobKey } from '@yakan/scheduler';
import { findService } from '../manager.ts';
import type { Owner } from './alert-rules.ts';
import type { ActionDependencies, Progress, Result } from './records.ts';

/** As in JP1, a command that ran has `ended`, whatever its exit code. */
const ENDS: Partial<Record<Status, Progress['status']>> = { fail: 'fail', kill: 'kill', unknown: 'unknown' };

/**
 * Hands a command to the engine as a submit job. The job is named after the action, so a try that follows
 * one whose outcome was not recorded finds the job instead of submitting it again.
 */
export async function submitCommand(
  deps: ActionDependencies,
  { service: serviceName, body }: Result,
  {
    action,
    values,
    owner,
  }: { readonly action: CommandAction; readonly values: Values; readonly owner: Owner },
): Promise<Progress> {
  const { rules } = deps;
  const service = findService(deps, serviceName);
  const name = jobNameOf(body);
  const {
    text,
    macros,
    environmentFile,
    host = LOCAL_AGENT,
    user = owner.name,
  } = renderCommand(action, values);
  const agent = isOwnHost(host, rules.hostName) ? LOCAL_AGENT : host;
  const task: ProcessTask = {
    kind: 'process',
    platform: 'unix',
    command: { text, environmentFile, environment: [] },
    priority: rules.defaultPriority,
    user: { ...owner, name: user, host: rules.hostName },
    variables: { [ACTION_DEPTH]: String(body.depth + 1) },
    macros,
  };
  let job =
    body.tries > 1
      ? await service.read((view) => view.queuedJobs.values().find((each) => each.name === name))
      : undefined;
  if (!job) {
    const submission = { to: { name: agent, ofAgent: true }, name, task, onRestart: 'keep' } as const;
    [job] = (await service.apply(() => ({ kind: 'submit', submission }))).changes.queuedJobs.values();
  }
  return { status: 'running', jobNumber: job?.number, target: agent, user };
}

export async function endedCommands(
  deps: ActionDependencies,
  running: readonly Result[],
): Promise<[Result, Progress][]> {
  const jobs = await Promise.all(running.map((result) => jobOf(deps, result)));
  return running.flatMap((result, index): [Result, Progress][] => {
    const progress = endOf(jobs[index]);
    return progress ? [[result, progress]] : [];
  });
}

/** Nothing once its record has expired: its number may by then be another job's. */
export async function jobOf(
  deps: Pick<ActionDependencies, 'services'>,
  { service, body }: Result,
): Promise<QueuedJob | undefined> {
  const job = await findService(deps, service).read((view) =>
    view.queuedJobs.get(queuedJobKey(body.jobNumber ?? 0)),
  );
  return job?.name === jobNameOf(body) ? job : undefined;
}

function jobNameOf({ idempotencyId }: Result['body']): string {
  return `action-${idempotencyId}`;
}

function endOf(job: QueuedJob | undefined): Progress | undefined {
  if (!job)
    return {
      status: 'unknown',
      reason: { en: 'the record of its job is gone', ja: 'ジョブの記録が残っていません' },
    };
  if (!job.end) return undefined;
  const { status, at, code, reason } = job.end;
  return { status: ENDS[status] ?? 'ended', endedAt: at, code: ENDS[status] ? undefined : code, reason };
}
