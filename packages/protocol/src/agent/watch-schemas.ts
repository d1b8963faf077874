import { z } from 'zod';
import type { Watch } from './watches.ts';

const intervalSeconds = z.int().positive();
const logFilters = z.array(z.array(z.object({ pattern: z.string(), negated: z.boolean() })));

/** The watches that an agent keeps. JP1 events are watched for by the manager. */
export const watchSchema: z.ZodType<Watch> = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('file-monitoring-job'),
    file: z.string().optional(),
    changes: z.array(z.enum(['created', 'deleted', 'resized', 'modified'])),
    intervalSeconds,
    acceptsExisting: z.boolean(),
  }),
  z.object({
    kind: z.literal('log-monitoring-job'),
    files: z.array(z.string()),
    traps: logFilters,
    exclusions: logFilters,
    fileFormat: z.enum(['sequential', 'rotated', 'overwritten', 'truncated']),
    record: z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('delimited'), delimiter: z.string().min(1) }),
      z.object({ kind: z.literal('fixed'), bytes: z.int().positive() }),
    ]),
    header: z.object({ size: z.int().nonnegative(), unit: z.enum(['lines', 'bytes']) }).optional(),
    intervalSeconds,
    maxEventBytes: z.int().positive(),
    readsFromTop: z.boolean(),
    failsWithoutFile: z.boolean(),
  }),
  z.object({
    kind: z.literal('mail-reception-job'),
    platform: z.enum(['windows', 'unix']),
    profile: z.string().optional(),
    senders: z.array(z.string()),
    subjects: z.array(z.string()),
    bodies: z.array(z.string()),
    keepsMail: z.boolean(),
    mailListFile: z.string().optional(),
    bodyFile: z.string().optional(),
    attachmentFolder: z.string().optional(),
    attachmentListFile: z.string().optional(),
  }),
]);
