/**
 * What a manager and an agent say to each other. The agent makes every request, as a POST of JSON
 * with a bearer token, and may repeat any but its joining at any time.
 *
 * The manager is the authority on what should run, and the agent's disk on what has run. A poll
 * says which attempts the agent holds, and is answered with the difference, so a lost message is
 * repaired by the next poll. A report is acknowledged only after its commit; until then the agent
 * keeps it. The agent claims an attempt on disk before starting it and remembers the claim after
 * the acknowledgement, so a repeated dispatch starts nothing.
 *
 * The token says which host is asking, and a host hears and is believed only about the attempts that
 * were placed on it. A host other than the manager's uploads an attempt's output before it reports
 * the end, so an acknowledged end means complete output.
 *
 * Each message is declared once, as a schema. This file gives their types to code that must not load zod.
 */
import type { AttemptId } from '@yakan/core-model';
import type { OutputStream } from './schemas/files.ts';
import type { Lane } from './schemas/polls.ts';
import type { Task } from './schemas/tasks.ts';

export type * from './schemas/files.ts';
export type * from './schemas/polls.ts';
export type * from './schemas/reports.ts';
export type * from './schemas/tasks.ts';

export const AGENT_POLL_ROUTE = '/agent/v1/poll';
export const AGENT_REPORT_ROUTE = '/agent/v1/reports';
export const AGENT_OUTPUT_ROUTE = '/agent/v1/output';
export const AGENT_KEPT_OUTPUT_ROUTE = '/agent/v1/kept-output';
export const AGENT_TRANSFER_ROUTE = '/agent/v1/transfer';
export const AGENT_PRECHECK_ROUTE = '/agent/v1/precheck';
export const AGENT_JOIN_ROUTE = '/agent/v1/join';
export const AGENT_LEAVE_ROUTE = '/agent/v1/leave';

/** The manager answers a poll within this time, with nothing if need be. */
export const POLL_HOLD_MS = 25_000;

/** Whether it counts against the limit of its execution agent. */
export function takesSlot(task: Task): boolean {
  return task.kind === 'process' && !task.slurm;
}

export function sameLanes(told: readonly Lane[] | undefined, lanes: readonly Lane[]): boolean {
  return (
    told?.length === lanes.length &&
    lanes.every(({ agent, maxJobs }, at) => told[at]?.agent === agent && told[at].maxJobs === maxJobs)
  );
}

/** Where an attempt's output is kept, within the output folder. A stream that got nothing may have no file. */
export function outputFileName(attemptId: AttemptId, stream: OutputStream): string {
  return `${attemptId}.${stream === 'stdout' ? 'std' : 'err'}`;
}
