import { z } from 'zod';
import { type Infer, instantSchema, messageSchema, textsByName } from './parts.ts';
import { firedReport } from './watches.ts';

const outcome = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('exited'),
    code: z.int(),
    /** What the code alone does not say, such as that 127 means the script is missing. */
    reason: messageSchema.optional(),
    file: z.object({ exists: z.boolean(), updated: z.boolean() }).optional(),
    macros: textsByName.optional(),
    facts: textsByName.optional(),
  }),
  /** No process was launched. */
  z.object({ kind: z.literal('failed'), reason: messageSchema }),
  /** Ended, or taken off the queue, at the manager's request. With a reason, Slurm did it. */
  z.object({ kind: z.literal('killed'), reason: messageSchema.optional() }),
  /** It may have run, and how it ended cannot be known. */
  z.object({ kind: z.literal('lost'), reason: messageSchema }),
]);
export type Outcome = Infer<typeof outcome>;

export const launchedSchema = z.object({
  /** With macro variables filled in. A long one is cut. */
  command: z.string(),
  /** The OS user. */
  user: z.string(),
  folder: z.string(),
});
/** What a job was really started as. It is for people to read, and is never run. */
export type Launched = Infer<typeof launchedSchema>;

/** The bytes that are kept of each stream. */
const outputSizes = z.object({ stdout: z.int().min(0), stderr: z.int().min(0) });
export type OutputSizes = Infer<typeof outputSizes>;

const startedReport = z.object({
  kind: z.literal('started'),
  attemptId: z.string(),
  startedAt: instantSchema,
  launched: launchedSchema.optional(),
});

/** It stands alone: its `started` report may never be sent. The spool holds it in this form too. */
export const endedReport = z.object({
  kind: z.literal('ended'),
  attemptId: z.string(),
  startedAt: instantSchema.optional(),
  launched: launchedSchema.optional(),
  endedAt: instantSchema,
  outcome,
  /** It tells output that has gone missing from output that never was. */
  written: outputSizes.optional(),
});
export type EndedReport = Infer<typeof endedReport>;

const report = z.discriminatedUnion('kind', [firedReport, startedReport, endedReport]);
export type Report = Infer<typeof report>;

export const reportRequest = z.object({ reports: z.array(report) });
export type ReportRequest = Infer<typeof reportRequest>;

export const reportResponse = z.object({
  /** Repeating watches whose events were taken, but have so many runs waiting that they should send no more yet. */
  full: z.array(z.string()).default([]),
});
export type ReportResponse = Infer<typeof reportResponse>;
