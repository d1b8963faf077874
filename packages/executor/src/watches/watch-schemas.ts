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
]);
