import { instant, YakanError } from '@yakan/core-model';
import { z } from 'zod';
import type { Report, Task } from './protocol.ts';
import type { TransferResponse } from './transfers.ts';
import { watchSchema } from './watch-schemas.ts';

export const messageSchema = z.object({ en: z.string(), ja: z.string() });
export const launchedSchema = z.object({ command: z.string(), user: z.string(), folder: z.string() });
export const instantSchema = z.number().transform(instant);

/** It becomes part of file names. */
const attemptId = z.string().regex(/^[\w.-]{1,200}$/);
const table = z.record(z.string(), z.string());
const optionalText = z.string().optional();
const outputFile = z.object({ path: z.string(), append: z.boolean() }).optional();

const user = z.object({ name: z.string(), host: z.string(), isServiceOwner: z.boolean() });

const httpJob = z.object({
  kind: z.literal('http-job'),
  connectionFile: optionalText,
  method: z.enum(['GET', 'POST', 'PUT', 'DELETE']),
  request: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('simple'), dataFile: optionalText }),
    z.object({ kind: z.literal('extended'), queryFile: optionalText, bodyFile: optionalText }),
  ]),
  statusFile: optionalText,
  headerFile: optionalText,
  bodyFile: optionalText,
  bodyWithHeader: z.boolean(),
  codeMappings: z.array(z.object({ code: z.int().nonnegative(), statuses: z.array(z.int()) })),
});

const mailJob = z.object({
  kind: z.literal('mail-sending-job'),
  recipients: z.array(z.object({ field: z.enum(['to', 'cc', 'bcc']), address: z.string() })),
  profile: optionalText,
  subject: optionalText,
  body: optionalText,
  bodyFile: optionalText,
  attachments: z.array(z.string()),
  attachmentListFile: optionalText,
});

export type AgentTask = Exclude<Task, { kind: 'remote-jobnet' | 'event-sending' }>;

const taskSchema: z.ZodType<AgentTask> = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('process'),
    platform: z.enum(['unix', 'pc']),
    command: z.object({
      text: optionalText,
      script: optionalText,
      parameters: optionalText,
      workPath: optionalText,
      environmentFile: optionalText,
      environment: z.array(z.object({ name: z.string(), value: z.string() })),
      stdin: optionalText,
      stdout: outputFile,
      stderr: outputFile,
    }),
    builtIn: z.discriminatedUnion('kind', [httpJob, mailJob]).optional(),
    transfers: z
      .array(z.object({ number: z.int(), source: z.string(), destination: optionalText, keep: z.boolean() }))
      .optional(),
    priority: z.literal([1, 2, 3, 4, 5]),
    user,
    osUser: optionalText,
    shell: optionalText,
    slurm: z.object({ partition: z.string(), folder: optionalText, options: z.array(z.string()) }).optional(),
    judgmentFile: optionalText,
    variables: table,
    macros: table,
  }),
  z.object({
    kind: z.literal('watch'),
    watch: watchSchema,
    repeats: z.boolean(),
    since: instantSchema,
    dialect: z.enum(['basic', 'extended']).optional(),
    user,
    macros: table,
  }),
  z.object({ kind: z.literal('file-test'), file: z.string(), user, macros: table }),
  z.object({
    kind: z.literal('extraction'),
    source: attemptId,
    extractions: z.array(z.object({ macro: z.string(), pattern: z.string() })),
  }),
]);

/** Tasks are checked one by one, so that one which this agent does not understand holds up no other. */
export const pollResponseSchema = z.object({
  lanes: z.array(z.object({ agent: z.string(), maxJobs: z.int().nonnegative() })),
  seats: z.array(z.object({ attemptId, agent: z.string() })),
  assignments: z.array(z.object({ attemptId, agent: z.string(), task: z.unknown(), started: z.boolean() })),
  kill: z.array(attemptId),
  prechecks: z.array(z.object({ id: z.string(), tasks: z.array(z.unknown()) })).optional(),
  keptOutputs: z
    .array(
      z.object({
        id: z.string(),
        discard: z.array(attemptId).optional(),
        read: z
          .object({
            attemptId,
            stream: z.enum(['stdout', 'stderr']),
            offset: z.int().min(0),
            limit: z.int().min(0),
          })
          .optional(),
      }),
    )
    .optional(),
});

export const outputResponseSchema = z.object({ size: z.int().nonnegative().nullable() });

export const transferResponseSchema: z.ZodType<TransferResponse> = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('piece'),
    base64: z.string(),
    size: z.int(),
    mode: z.int().min(0).max(0o777),
    stamp: z.string(),
  }),
  z.object({ kind: z.literal('refused'), reason: messageSchema }),
  z.object({ kind: z.literal('withdrawn') }),
]);

export type Orders = z.infer<typeof pollResponseSchema>;

export function parseTask(task: unknown): AgentTask {
  const parsed = taskSchema.safeParse(task);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map((issue) => `${issue.path.join('.')}: ${issue.message}`).join('; ');
  throw new YakanError('bad-argument', {
    en: `The agent does not understand this job (${faults}). Check that it is as new as the manager.`,
    ja: `エージェントがこのジョブを解釈できません (${faults})。マネージャーと同じバージョンか確認してください。`,
  });
}

export type EndedReport = Extract<Report, { kind: 'ended' }>;

export const endedReportSchema: z.ZodType<EndedReport> = z.object({
  kind: z.literal('ended'),
  attemptId,
  startedAt: instantSchema.optional(),
  launched: launchedSchema.optional(),
  endedAt: instantSchema,
  outcome: z.discriminatedUnion('kind', [
    z.object({
      kind: z.literal('exited'),
      code: z.int(),
      reason: messageSchema.optional(),
      file: z.object({ exists: z.boolean(), updated: z.boolean() }).optional(),
    }),
    z.object({ kind: z.literal(['failed', 'lost']), reason: messageSchema }),
    z.object({ kind: z.literal('killed'), reason: messageSchema.optional() }),
  ]),
});
