import { instant } from '@yakan/core-model';
import { z } from 'zod';
import type { KeptOutputAnswer } from './kept-outputs.ts';
import {
  type JoinRequest,
  OUTPUT_PIECE_BYTES,
  type OutputRequest,
  type PollRequest,
  PRECHECK_FAULT_KINDS,
  type PrecheckAnswer,
  type ReportRequest,
} from './protocol.ts';
import type { TransferRequest } from './transfers.ts';
import type { LossRequest } from './watches.ts';

const message = z.object({ en: z.string(), ja: z.string() });
const launched = z.object({ command: z.string(), user: z.string(), folder: z.string() }).optional();
const at = z.int().transform(instant);

const watch = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('job'), id: z.string() }),
  z.object({ kind: z.literal('trap'), id: z.uuid(), name: z.string().max(100) }),
]);

export const lossRequest: z.ZodType<LossRequest> = z.object({
  watch,
  losses: z.array(z.object({ id: z.uuid(), reason: message })).max(100),
});

export const pollRequest: z.ZodType<PollRequest> = z.object({
  identity: z.object({ process: z.string().max(100), spool: z.string().max(100) }).optional(),
  holding: z.array(z.string()),
  killing: z.array(z.string()),
  sentAt: at.optional(),
  lanes: z.array(z.object({ agent: z.string(), maxJobs: z.int() })).optional(),
  takesPrechecks: z.boolean().optional(),
  disks: z
    .array(
      z.object({ folder: z.string().max(4096), freeBytes: z.number(), freeFiles: z.number().optional() }),
    )
    .max(10)
    .optional(),
  blind: z.array(z.object({ watch, reason: message })).optional(),
});

export const precheckAnswer: z.ZodType<PrecheckAnswer> = z.object({
  id: z.string(),
  faults: z.array(z.object({ kind: z.enum(PRECHECK_FAULT_KINDS), reason: message }).nullable()),
});

export const keptOutputAnswer: z.ZodType<KeptOutputAnswer> = z.object({
  id: z.string(),
  piece: z.object({ base64: z.string(), size: z.int().min(0), truncated: z.boolean() }).optional(),
});

export const joinRequest: z.ZodType<JoinRequest> = z.object({ machine: z.string().optional() });

export const transferRequest: z.ZodType<TransferRequest> = z.object({
  attemptId: z.string(),
  number: z.int(),
  offset: z.int().min(0),
});

export const outputRequest: z.ZodType<OutputRequest> = z.object({
  attemptId: z.string(),
  stream: z.enum(['stdout', 'stderr']),
  offset: z.int().min(0),
  base64: z.string().max(2 * OUTPUT_PIECE_BYTES),
  last: z.boolean(),
  truncated: z.boolean().optional(),
});

const outcome = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('exited'),
    code: z.int(),
    reason: message.optional(),
    file: z.object({ exists: z.boolean(), updated: z.boolean() }).optional(),
    macros: z.record(z.string(), z.string()).optional(),
    facts: z.record(z.string(), z.string()).optional(),
  }),
  z.object({ kind: z.literal('failed'), reason: message }),
  z.object({ kind: z.literal('killed'), reason: message.optional() }),
  z.object({ kind: z.literal('lost'), reason: message }),
]);

export const reportRequest: z.ZodType<ReportRequest> = z.object({
  reports: z.array(
    z.discriminatedUnion('kind', [
      z.object({
        kind: z.literal('fired'),
        attemptId: z.string(),
        sequence: z.int(),
        facts: z.record(z.string(), z.string()),
      }),
      z.object({ kind: z.literal('started'), attemptId: z.string(), startedAt: at, launched }),
      z.object({
        kind: z.literal('ended'),
        attemptId: z.string(),
        startedAt: at.optional(),
        launched,
        endedAt: at,
        outcome,
        written: z.object({ stdout: z.int().min(0), stderr: z.int().min(0) }).optional(),
      }),
    ]),
  ),
});
