import { type AttemptId, LOCAL_AGENT, type Message } from '@yakan/core-model';
import type { Task } from '@yakan/protocol/agent/protocol.ts';
import type { WatchTask } from '@yakan/protocol/agent/watches.ts';
import type { Draft } from '../../state/draft.ts';
import { type Attempt, patched, type UnitRef } from '../../state/run.ts';
import type { Destination, Dispatch } from '../../state/service-state.ts';

const HIGHEST_JOB_NUMBER = 999_999;

/** Opens an attempt of a job. A host hears of it only once it is placed and committed. */
export function dispatch(
  draft: Draft,
  ref: UnitRef,
  destination: Destination,
  taskFor: (jobNumber: number) => Task,
): void {
  const { attemptId, serial, task } = addDispatch(draft, ref, destination, taskFor);
  const { attempts = [], retries = 0, retryAt } = draft.unit(ref);
  const agent = 'name' in destination ? destination.name : LOCAL_AGENT;
  const macros = 'macros' in task && Object.keys(task.macros).length > 0 ? task.macros : undefined;
  draft.updateUnit(ref, {
    status: 'queuing',
    code: undefined,
    reason: undefined,
    retryAt: undefined,
    retries: retryAt ? retries + 1 : undefined,
    attempts: [
      ...attempts,
      { id: attemptId, jobNumber: jobNumberOf(serial), agent, submittedAt: draft.now, macros },
    ],
  });
}

/** Opens a watch for a start condition, whose event jobs are no part of the flow and have no attempts. */
export function openWatch(draft: Draft, ref: UnitRef, destination: Destination, task: WatchTask): AttemptId {
  return addDispatch(draft, ref, destination, () => task).attemptId;
}

export function addDispatch(
  draft: Draft,
  { execId, path }: UnitRef,
  destination: Destination,
  taskFor: (jobNumber: number) => Task,
): Dispatch {
  const serial = draft.count('attempts');
  // The time keeps IDs apart when a database is restored or replaced and its counters start again.
  const attemptId = `${draft.name}.${execId.slice(1)}.${serial}.${draft.now.toString(36)}`;
  const added = {
    execId,
    path,
    attemptId,
    serial,
    destination,
    task: taskFor(jobNumberOf(serial)),
    started: false,
  };
  draft.dispatches.set(attemptId, added);
  return added;
}

export function jobNumberOf(serial: number): number {
  return (serial % HIGHEST_JOB_NUMBER) + 1;
}

/** A dispatch may outlive its run, or its job's place in the run. */
export function hasJob(draft: Draft, { execId, path }: UnitRef): boolean {
  return draft.runs.get(execId) !== undefined && draft.graph(execId).has(path);
}

/** The attempts that the job is waiting on. Only a broadcast has more than one. */
export function openDispatches(draft: Draft, ref: UnitRef): Dispatch[] {
  return dispatchesOf(draft, ref, ({ overruled }) => !overruled);
}

/** The processes that a job has left at work, having been given its end without them. */
export function processesLeft(draft: Draft, ref: UnitRef): Dispatch[] {
  return dispatchesOf(draft, ref, ({ overruled = false }) => overruled).filter(({ kill }) => !kill);
}

/** A kill also reaches the hosts that an asynchronous broadcast has left at work. Says whether it reached any. */
export function killAttempts(draft: Draft, ref: UnitRef, reason: Message): boolean {
  const reached = dispatchesOf(
    draft,
    ref,
    ({ overruled, broadcast }) => !overruled || broadcast !== undefined,
  );
  for (const dispatch of reached) requestKill(draft, dispatch, reason);
  return reached.length > 0;
}

function dispatchesOf(draft: Draft, ref: UnitRef, wanted: (attempt: Attempt) => boolean): Dispatch[] {
  const { attempts = [] } = draft.unit(ref);
  return attempts.filter(wanted).flatMap(({ id }) => draft.dispatches.get(id) ?? []);
}

/** A kill is a request. The job's status comes from the agent, which may find that it had already ended. */
export function requestKill(draft: Draft, dispatch: Dispatch, reason: Message): void {
  if (!dispatch.kill) draft.dispatches.set(dispatch.attemptId, { ...dispatch, kill: reason });
}

/** Stops waiting for the job's attempt. A process is left alive; one not yet started, a watch or an event is withdrawn. */
export function overrule(draft: Draft, ref: UnitRef): void {
  for (const dispatch of openDispatches(draft, ref)) {
    updateAttempt(draft, ref, dispatch, { overruled: true });
    if (!dispatch.started || dispatch.task.kind === 'watch' || dispatch.task.kind === 'event-sending')
      requestKill(draft, dispatch, { en: 'it was taken off the queue', ja: 'キューから取り除かれました' });
  }
}

export function updateAttempt(
  draft: Draft,
  ref: UnitRef,
  { attemptId }: Dispatch,
  patch: Partial<Attempt>,
): Attempt | undefined {
  const attempts = draft
    .unit(ref)
    .attempts?.map((attempt) => (attempt.id === attemptId ? patched(attempt, patch) : attempt));
  draft.updateUnit(ref, { attempts });
  return attempts?.find(({ id }) => id === attemptId);
}
