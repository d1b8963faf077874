import type {
  EventJobBase,
  EventReceptionJob,
  FileMonitoringJob,
  LogMonitoringJob,
  MailReceptionJob,
  PatternDialect,
} from '@yakan/core-model';
import { z } from 'zod';
import { type Infer, instantSchema, messageSchema, mirroring, textsByName, user } from './parts.ts';

type Conditions<Job> = Omit<Job, keyof EventJobBase>;
type AgentWatch = Conditions<FileMonitoringJob> | Conditions<LogMonitoringJob> | Conditions<MailReceptionJob>;

/** What an event job waits for: its own keys, whose texts may hold macro variables. The manager watches for JP1 events. */
export type Watch = AgentWatch | Conditions<EventReceptionJob>;

const intervalSeconds = z.int().positive();
const logFilters = z.array(z.array(z.object({ pattern: z.string(), negated: z.boolean() })));

const agentWatch = z.discriminatedUnion('kind', [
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

export const watchTask = z.object({
  kind: z.literal('watch'),
  watch: mirroring<AgentWatch>()(agentWatch),
  repeats: z.boolean(),
  /** When the manager began the watch. */
  since: instantSchema,
  /** How its patterns are written, where the site has chosen. */
  dialect: mirroring<PatternDialect>()(z.enum(['basic', 'extended'])).optional(),
  /** Who registered the run. The watch sees files as the OS user that this one is mapped to. */
  user,
  macros: textsByName,
});

/**
 * A watch takes no job slot. One that does not repeat ends at its first event, as `exited` with the
 * event's `facts` and a code of `EVENT_CODES`. One that repeats, in a start condition, reports each
 * event as `fired` until it is killed. Either kind ends with a code of 20 or more if it cannot go on.
 */
export interface WatchTask extends Omit<Infer<typeof watchTask>, 'watch'> {
  readonly watch: Watch;
}

/** The passing information of an event, by JP1's names: `FLFNAME`, `EVMSG`, `EV:NAME`. */
export type EventFacts = Infer<typeof textsByName>;

/** Sent in order. `sequence` rises with each event of the attempt, so a repeat is recognised. */
export const firedReport = z.object({
  kind: z.literal('fired'),
  attemptId: z.string(),
  sequence: z.int(),
  facts: textsByName,
});
export type FiredReport = Infer<typeof firedReport>;

/** An event job goes by the ID of its attempt. A log file trap's `name` is the one that `jevlogstat` shows. */
const watchName = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('job'), id: z.string() }),
  z.object({ kind: z.literal('trap'), id: z.uuid(), name: z.string().max(100) }),
]);
export type WatchName = Infer<typeof watchName>;

/** A watch that cannot see all that it should, for now. */
export const blindWatch = z.object({ watch: watchName, reason: messageSchema });
export type BlindWatch = Infer<typeof blindWatch>;

/** Something that a watch may have missed for good. The ID makes a resend harmless. */
const loss = z.object({ id: z.uuid(), reason: messageSchema });
export type Loss = Infer<typeof loss>;

export const lossRequest = z.object({ watch: watchName, losses: z.array(loss).max(100) });
export type LossRequest = Infer<typeof lossRequest>;
