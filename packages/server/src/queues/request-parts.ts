import { shiftJisLength } from '@yakan/core-model';
import { z } from 'zod';

/** Of a queue or an exclusive resource. */
export const queueName = z
  .string()
  .regex(/^[^\s\p{C}"?]+$/u, 'a name must not be empty, or hold a space, " or ?')
  .refine((name) => shiftJisLength(name) <= 63, 'a name has at most 63 bytes');

/** `-q` or `-ah`, where they only narrow a search. */
export const jobScope = { queue: z.string().optional(), agent: z.string().optional() };

export const oneJob = { ...jobScope, number: z.int().min(1) };
