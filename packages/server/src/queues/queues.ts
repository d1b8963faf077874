import { YakanError } from '@yakan/core-model';
import { z } from 'zod';
import type { WithAgents } from '../agents/agents.ts';
import {
  addQueue,
  changeQueue,
  type QueueSettings,
  removeQueue,
  requireQueue,
} from '../agents/directory/edit-queues.ts';
import type { Queue } from '../agents/directory/records.ts';
import { auditOf, members } from '../agents/operations/request-parts.ts';
import { fault } from '../operation/errors.ts';
import { type Call, managerOperation } from '../operation/operation.ts';
import { byName } from '../operation/paging.ts';
import { queueName } from './request-parts.ts';

const MOST_JOBS = 100_000;

const limit = z.int().min(1).max(MOST_JOBS);
const gate = z.enum(['open', 'closed']).optional();

const slurm = z.strictObject({
  partition: z
    .string()
    .regex(
      /^\w[\w.,-]{0,254}$/,
      fault('expected the name of a partition', 'パーティション名を指定してください'),
    ),
  folder: z
    .string()
    .regex(
      /^\/[^%\\\p{Cc}]*$/u,
      fault('expected a full path without % or \\', '% と \\ を含まない絶対パスを指定してください'),
    )
    .optional(),
  options: z
    .array(
      z
        .string()
        .regex(
          /^--[a-z][a-z-]*(=\P{Cc}*)?$/u,
          fault(
            'expected a long option, such as --time=60',
            '--time=60 のような長い形式のオプションを指定してください',
          ),
        ),
    )
    .default([]),
});

const settings = {
  name: queueName,
  maxJobs: limit.optional(),
  maxRunning: limit.nullable().optional(),
  members,
  slurm: slurm.nullable().optional(),
};

/** Adds a queue. */
export const addNamedQueue = managerOperation(
  { name: 'queues/add', need: 'jpq-administer' },
  settings,
  (call: Call<WithAgents>, request) =>
    call.manager.agents.directory.change(auditOf(call, request), (directory) => addQueue(directory, request)),
);

/** Changes a queue. */
export const changeNamedQueue = managerOperation(
  { name: 'queues/change', need: 'jpq-administer' },
  settings,
  change,
);

/** Opens or closes a queue's entrance and exit. */
export const setGates = managerOperation(
  { name: 'queues/set-gates', need: 'jpq-operate' },
  { name: queueName, entrance: gate, exit: gate },
  change,
);

function change(call: Call<WithAgents>, request: QueueSettings): Promise<void> {
  return call.manager.agents.directory.change(auditOf(call, request), (directory) =>
    changeQueue(directory, request),
  );
}

/** Removes a queue. */
export const removeNamedQueue = managerOperation(
  { name: 'queues/remove', need: 'jpq-administer' },
  { name: queueName },
  (call: Call<WithAgents>, { name }) => {
    const { directory, placer } = call.manager.agents;
    return directory.change(auditOf(call, { name }), (current) => {
      const { jobs } = placer.dispatches.queues.of(name);
      if (jobs === 0) return removeQueue(current, name);
      throw new YakanError(
        'wrong-state',
        {
          en: `The queue "${name}" still has jobs: ${jobs}.`,
          ja: `キュー "${name}" にはジョブが ${jobs} 件残っています。`,
        },
        {
          en: 'Close its entrance, and wait for them or cancel them with jpqjobcan.',
          ja: '受付口を閉じ、ジョブの終了を待つか jpqjobcan でキャンセルしてください。',
        },
      );
    });
  },
);

export interface ListedQueue extends Queue {
  readonly queued: number;
  /** Given to an agent, or to Slurm. */
  readonly running: number;
}

/** The named queues and their loads. */
export const listQueues = managerOperation(
  { name: 'queues/list', need: 'jpq-use' },
  { name: queueName.optional() },
  ({ manager }: Call<WithAgents>, { name }) => {
    const { directory, queues: loads } = manager.agents.placementState();
    const found = name === undefined ? [...directory.queues.values()] : [requireQueue(directory, name)];
    const queues = found
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .map((queue): ListedQueue => {
        const { jobs, placed } = loads.of(queue.name);
        return { ...queue, queued: jobs - placed, running: placed };
      });
    return Promise.resolve({ queues });
  },
).paged({ queues: byName });
