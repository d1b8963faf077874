import { formatInstant, type Instant, type Message, type Status } from '@yakan/core-model';
import type { QueuedJob } from '@yakan/scheduler';
import { z } from 'zod';
import type { WithAgents } from '../agents/agents.ts';
import { auditOf } from '../agents/operations/request-parts.ts';
import type { WithHomes } from '../homes/homes.ts';
import { type Call, managerOperation } from '../operation/operation.ts';
import { readOutputPiece } from '../output/kept-output.ts';
import { type OutputPiece, pieceRequest } from '../runs/operations/output.ts';
import { findJob, findJobs, type FoundJob } from './find-jobs.ts';
import { jobScope, oneJob } from './request-parts.ts';

export interface ListedJob {
  readonly number: number;
  readonly name: string;
  readonly owner: string;
  /** `null` for a job that was submitted to an agent. */
  readonly queue: string | null;
  readonly agent: string | null;
  readonly priority: number;
  readonly resource: string | null;
  readonly status: Status;
  readonly timedOut: boolean;
  readonly code: number | null;
  readonly reason: Message | null;
  readonly submittedAt: string;
  readonly notBefore: string | null;
  readonly startedAt: string | null;
  readonly endedAt: string | null;
  /** `null` for a submit job. */
  readonly unit: { readonly service: string; readonly path: string; readonly execId: string } | null;
}

/** The submit jobs and QUEUE jobs that have not ended, or those that have. */
export const listQueuedJobs = managerOperation(
  // Other users' jobs are found only with `jpq-operate`.
  { name: 'queued-jobs/list', need: 'jpq-use' },
  { ...jobScope, ended: z.boolean().default(false) },
  async (call: Call<WithAgents>, request) => {
    const found = await findJobs(call, request, (view) =>
      view.queuedJobs.values().filter(({ end }) => (end !== undefined) === request.ended),
    );
    return { jobs: found.map((each) => listed(each, call.manager.rules.zone)) };
  },
).paged({ jobs: ({ number }) => number });

/** One submit job or QUEUE job, by its number. */
export const getQueuedJob = managerOperation(
  { name: 'queued-jobs/get', need: 'jpq-use' },
  oneJob,
  async (call: Call<WithAgents>, request) => listed(await findJob(call, request), call.manager.rules.zone),
);

/** A piece of what a submit job or QUEUE job wrote. */
export const readQueuedJobOutput = managerOperation(
  { name: 'queued-jobs/output', need: 'jpq-use' },
  { ...oneJob, ...pieceRequest },
  async (call: Call<WithAgents & WithHomes>, request): Promise<OutputPiece> => {
    const { job } = await findJob(call, request);
    const { stream, offset, limit } = request;
    const piece = await readOutputPiece(call.manager, { attemptId: job.attemptId, stream, offset, limit });
    return { ...piece, ended: job.end !== undefined };
  },
);

/** Holds, releases or cancels a submit job or QUEUE job. */
export const operateQueuedJob = managerOperation(
  { name: 'queued-jobs/operate', need: 'jpq-use' },
  { ...oneJob, action: z.enum(['hold', 'release', 'cancel']) },
  async (call: Call<WithAgents>, { action, ...request }) => {
    const { service, job } = await findJob(call, request);
    const { number } = job;
    await service.apply(
      () => ({ kind: 'operate-queued-job', number, action }),
      () => ({ ...auditOf(call, { number, action }), target: job.unit?.path }),
      call.receipt,
    );
  },
);

function listed({ service, job }: FoundJob, zone: string): ListedJob {
  const { number, name, owner, destination, unit, end } = job;
  const time = (at: Instant | undefined): string | null =>
    at === undefined ? null : formatInstant(at, zone);
  return {
    number,
    name,
    owner,
    queue: destination.ofAgent ? null : destination.name,
    agent: job.agent ?? (destination.ofAgent ? destination.name : null),
    priority: destination.priority,
    resource: destination.resource ?? null,
    status: statusOf(job),
    timedOut: end?.status === 'kill' && job.timedOut === true,
    code: end?.code ?? null,
    reason: end?.reason ?? null,
    submittedAt: formatInstant(destination.queuedAt, zone),
    notBefore: time(job.notBefore),
    startedAt: time(job.startedAt),
    endedAt: time(end?.at),
    unit: unit ? { service: service.name, path: unit.path, execId: unit.execId } : null,
  };
}

export function statusOf({ end, startedAt, held, notBefore }: QueuedJob): Status {
  if (end) return end.status;
  if (startedAt !== undefined) return 'running';
  if (held) return 'holding';
  return notBefore === undefined ? 'queuing' : 'time-wait';
}
