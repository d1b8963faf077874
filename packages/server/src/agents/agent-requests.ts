import { instant, type PollRequest, type ReportRequest } from '@yakan/core-model';
import { z } from 'zod';

const message = z.object({ en: z.string(), ja: z.string() });
const at = z.int().transform(instant);

export const pollRequest: z.ZodType<PollRequest> = z.object({
  holding: z.array(z.string()),
  killing: z.array(z.string()),
  maxJobs: z.int().optional(),
});

const outcome = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('exited'),
    code: z.int(),
    reason: message.optional(),
    file: z.object({ exists: z.boolean(), updated: z.boolean() }).optional(),
    macros: z.record(z.string(), z.string()).optional(),
  }),
  z.object({ kind: z.literal('failed'), reason: message }),
  z.object({ kind: z.literal('killed') }),
  z.object({ kind: z.literal('lost'), reason: message }),
]);

export const reportRequest: z.ZodType<ReportRequest> = z.object({
  reports: z.array(
    z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('started'), attemptId: z.string(), startedAt: at }),
      z.object({
        kind: z.literal('ended'),
        attemptId: z.string(),
        startedAt: at.optional(),
        endedAt: at,
        outcome,
      }),
    ]),
  ),
});
