import {
  calendarDayOf,
  instant,
  type Instant,
  SECOND_MS,
  unquotedFileName,
  YakanError,
} from '@yakan/core-model';
import { queuedJobKey, type ServiceView, wallClock } from '@yakan/scheduler';
import { z } from 'zod';
import type { WithAgents } from '../agents/agents.ts';
import { requireQueue } from '../agents/directory/edit-queues.ts';
import { agentName, auditOf } from '../agents/operations/request-parts.ts';
import { findService } from '../manager.ts';
import { fault } from '../operation/errors.ts';
import { type Call, managerOperation } from '../operation/operation.ts';
import { clockTime, day, plainText } from '../operation/request-parts.ts';
import { agentMeant } from './find-jobs.ts';
import { queueName } from './request-parts.ts';

const path = plainText(511);
const value = z
  .string()
  .max(20_479)
  .regex(/^[^\0]*$/, fault('expected no NUL character', 'NUL 文字は使えません'));
const outputFile = z.strictObject({ path, append: z.boolean().default(false) }).optional();

const command = z.strictObject({
  script: path.transform(unquotedFileName),
  parameters: value.optional(),
  workPath: path.optional(),
  environmentFile: path.optional(),
  environment: z.array(z.strictObject({ name: plainText(255), value })).default([]),
  stdin: path.optional(),
  stdout: outputFile,
  stderr: outputFile,
});

const startTime = z.strictObject({
  date: day.optional(),
  time: clockTime,
  seconds: z.int().min(0).max(59).default(0),
});

/**
 * Submits a job to a queue or an agent. Submit jobs live in the default scheduler service, whose commits make
 * them durable.
 */
export const submitJob = managerOperation(
  { name: 'queued-jobs/submit', need: 'jpq-use' },
  {
    to: z.union([z.strictObject({ queue: queueName }), z.strictObject({ agent: agentName })]),
    command,
    transfers: z
      .array(z.strictObject({ source: path, destination: path.optional(), keep: z.boolean() }))
      .max(4)
      .default([]),
    name: plainText(63).optional(),
    osUser: plainText(63).optional(),
    shell: path.startsWith('/', fault('expected a full path', '絶対パスを指定してください')).optional(),
    priority: z.literal([1, 2, 3, 4, 5]).optional(),
    resource: queueName.optional(),
    start: startTime.optional(),
    timeoutMinutes: z.int().min(1).max(1440).optional(),
    held: z.boolean().optional(),
    onRestart: z.enum(['keep', 'hold', 'discard']).optional(),
  },
  async (
    call: Call<WithAgents>,
    { to, command, transfers, osUser, shell, priority, resource, start, ...settings },
  ) => {
    const { rules, agents } = call.manager;
    const service = findService(call.manager, undefined);
    const queue =
      'queue' in to
        ? { name: requireQueue(agents.directory.current, to.queue).name }
        : { name: agentMeant(call, to.agent), ofAgent: true };
    const task = {
      kind: 'process',
      platform: 'unix',
      command,
      transfers:
        transfers.length > 0 ? transfers.map((file, at) => ({ ...file, number: at + 1 })) : undefined,
      priority: priority ?? rules.defaultPriority,
      user: { name: call.user, host: rules.hostName, isServiceOwner: call.isServiceOwner },
      osUser,
      shell,
      variables: {},
      macros: {},
    } as const;
    const { changes } = await service.apply(
      (view) => ({
        kind: 'submit',
        submission: {
          ...settings,
          to: { ...queue, resource },
          startAt: start && instantOf(start, view),
          task,
        },
      }),
      // Arguments and variables may hold passwords.
      () => auditOf(call, { ...settings, ...to, script: command.script, osUser, resource }),
      call.receipt,
    );

    // A queue's refusal is the job's end, in the same commit.
    const [{ number } = { number: 0 }] = changes.queuedJobs.values();
    const { agent, end } = (await service.read((view) => view.queuedJobs.get(queuedJobKey(number)))) ?? {};
    if (agent !== undefined || end?.status !== 'fail' || !end.reason) return { number };
    throw new YakanError('wrong-state', {
      en: `The job was not accepted: ${end.reason.en}.`,
      ja: `ジョブは受け付けられませんでした: ${end.reason.ja}。`,
    });
  },
);

function instantOf(
  { date, time, seconds }: z.output<typeof startTime>,
  { now, rules }: ServiceView,
): Instant {
  return instant(wallClock(date ?? calendarDayOf(now, rules.zone), time, rules.zone) + seconds * SECOND_MS);
}
