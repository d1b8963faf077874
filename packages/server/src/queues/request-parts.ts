import { shiftJisLength } from '@yakan/core-model';
import { z } from 'zod';
import { fault } from '../operation/errors.ts';

/** The name of a queue or an exclusive resource. */
export const queueName = z
  .string()
  .regex(
    /^[^\s\p{C}"?]+$/u,
    fault('a name must not be empty, or hold a space, " or ?', '名前は空にできず、空白と " ? は使えません'),
  )
  .refine(
    (name) => shiftJisLength(name) <= 63,
    fault('a name has at most 63 bytes', '名前は 63 バイト以内で指定してください'),
  );

/** `-q` or `-ah`, where they only narrow a search. */
export const jobScope = { queue: z.string().optional(), agent: z.string().optional() };

export const oneJob = { ...jobScope, number: z.int().min(1) };
