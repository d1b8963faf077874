import { expandMacros, type Instant, isOwnHost, type Message, type QueueJob } from '@yakan/core-model';
import type { ProcessTask } from '@yakan/protocol/agent/protocol.ts';
import type { Draft } from '../../state/draft.ts';
import { type QueueDestination, type QueuedJob, queuedJobKey } from '../../state/queued-job.ts';
import type { UnitRef } from '../../state/run.ts';
import { addDispatch, dispatch, openDispatches } from '../jobs/attempts.ts';
import { addQueuedJob, reserveJobNumber } from './queued-jobs.ts';

export interface Submission extends Pick<QueuedJob, 'held' | 'timeoutMinutes' | 'onRestart'> {
  readonly to: Pick<QueueDestination, 'name' | 'ofAgent' | 'resource'>;
  readonly name?: string;
  readonly startAt?: Instant;
  readonly task: ProcessTask;
}

/** A submit job is a dispatch that belongs to no run, so nothing that lists units can meet it. */
export function submit(draft: Draft, { to, name, startAt, task, ...settings }: Submission): void {
  const number = reserveJobNumber(draft);
  const destination = { kind: 'queue', ...to, priority: task.priority, queuedAt: draft.now } as const;
  const named = introduce(draft, task, number, destination, name);
  const ref = { execId: queuedJobKey(number), path: '/' };
  const { attemptId } = addDispatch(draft, ref, destination, () => named.task);
  const notBefore = startAt !== undefined && startAt > draft.now ? startAt : undefined;
  addQueuedJob(draft, { ...named.job, ...settings, attemptId, notBefore });
}

export function enqueue(
  draft: Draft,
  unit: UnitRef,
  { queue = '', queueHost, requestName }: QueueJob,
  taskFor: (jobNumber: number) => ProcessTask,
): void {
  const number = reserveJobNumber(draft);
  const task = taskFor(number);
  const expand = (text = ''): string => expandMacros(text, task.macros);
  const destination = {
    kind: 'queue',
    name: expand(queue),
    host: expand(queueHost) || undefined,
    priority: task.priority,
    queuedAt: draft.now,
  } as const;
  const named = introduce(draft, task, number, destination, expand(requestName));
  dispatch(draft, unit, destination, () => named.task);
  const attemptId = openDispatches(draft, unit)[0]?.attemptId;
  if (attemptId) addQueuedJob(draft, { ...named.job, attemptId, unit });
}

/** Why no queue could take a job that names this one, whichever queues are defined. */
export function whyNoQueue(
  { name, host }: Pick<QueueDestination, 'name' | 'host'>,
  hostName: string,
): Message | undefined {
  if (host !== undefined && !isOwnHost(host, hostName)) {
    return {
      en: `qm names the host "${host}", but only the queues of this manager, "${hostName}", can be used`,
      ja: `qm にホスト "${host}" が指定されていますが、使用できるのはこのマネージャー "${hostName}" のキューだけです`,
    };
  }
  return name === '' ? { en: 'it names no queue (qu)', ja: 'キュー名（qu）が指定されていません' } : undefined;
}

/** A job without a name goes by that of its file. */
function introduce(
  draft: Draft,
  task: ProcessTask,
  number: number,
  destination: QueueDestination,
  givenName = '',
): { readonly task: ProcessTask; readonly job: Omit<QueuedJob, 'attemptId'> } {
  const name = givenName || expandMacros(task.command.script ?? '', task.macros).replace(/^.*\//s, '');
  const variables = {
    ...task.variables,
    JP1JobID: String(number),
    JP1JobName: name,
    JP1NBQSQueueName: destination.name,
    JP1NBQSClientName: draft.rules.hostName,
    JP1_USERNAME: task.user.name,
  };
  return { task: { ...task, variables }, job: { number, name, owner: task.user.name, destination } };
}
