import type { Watch } from '@yakan/core-model';
import { z } from 'zod';

const intervalSeconds = z.int().positive();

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
