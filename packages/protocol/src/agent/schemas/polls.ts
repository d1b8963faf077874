import type { DiskSpace } from '@yakan/core-model';
import { z } from 'zod';
import { keptOutputOrder } from './files.ts';
import { attemptId, type Infer, instantSchema, messageSchema, mirroring, optionalText } from './parts.ts';
import type { Task } from './tasks.ts';
import { blindWatch } from './watches.ts';

export const joinRequest = z.object({
  /** What the machine calls itself. In a pool it becomes part of the member's name, for operators to know it by. */
  machine: optionalText,
});
export type JoinRequest = Infer<typeof joinRequest>;

/** The answer to a one-time token, or to a pool's. */
export interface JoinResponse {
  readonly host: string;
  readonly credential: string;
}

/** An execution agent as its host sees it: a queue, of which so many jobs may run at once. */
const lane = z.object({ agent: z.string(), maxJobs: z.int().min(0) });
export type Lane = Infer<typeof lane>;

/** Tells apart processes that present one credential. The local agent has no need of it. */
const agentIdentity = z.object({
  /** New at each start. */
  process: z.string().max(100),
  /** The same for as long as the claims on its disk are the same ones. */
  spool: z.string().max(100),
});
export type AgentIdentity = Infer<typeof agentIdentity>;

const disk = z.object({
  folder: z.string().max(4096),
  freeBytes: z.number(),
  freeFiles: z.number().optional(),
});

export const pollRequest = z.object({
  identity: agentIdentity.optional(),
  /** Every attempt that is queued, running, or ended and not yet acknowledged. */
  holding: z.array(z.string()),
  /** Those of them that the agent has been told to kill. */
  killing: z.array(z.string()),
  /** The limits as last told. The poll is answered at once when they are absent, or should be others. */
  lanes: z.array(lane).optional(),
  /** By the agent's clock. It only serves to find a clock that is wrong. */
  sentAt: instantSchema.optional(),
  /** Those that hold its spool and its jobs' output. The local agent's are the manager's own. */
  disks: z.array(mirroring<DiskSpace>()(disk)).max(10).optional(),
  /** All that are blind now. The agent polls anew when one is added or taken away. */
  blind: z.array(blindWatch).optional(),
});
export type PollRequest = Infer<typeof pollRequest>;

/** The agent checks tasks one by one, so that one which it does not understand holds up no other. */
const uncheckedTask = z.custom<Task>();

/** `agent` names the lane of the attempt. */
const attemptInLane = z.object({ attemptId, agent: z.string() });

const assignment = attemptInLane.extend({
  task: uncheckedTask,
  /** It has started, or may have on another spool. An agent that has no record of it reports it lost, and starts nothing. */
  started: z.boolean(),
});
export type Assignment = Infer<typeof assignment>;

/** Asks whether tasks could be started. The agent starts none of them, and changes nothing on its disk. */
const precheckOrder = z.object({ id: z.string(), tasks: z.array(uncheckedTask) });
export type PrecheckOrder = Infer<typeof precheckOrder>;

export const pollResponse = z.object({
  lanes: z.array(lane),
  /** For a poll without lanes: where the attempts that it holds belong, which a restarted agent does not know. */
  seats: z.array(attemptInLane),
  /** Open attempts that the agent does not hold, oldest first. */
  assignments: z.array(assignment),
  /** May name an attempt of `assignments`, which is then reported killed without being started. */
  kill: z.array(attemptId),
  /** Each is handed over once. Nothing is stored of it, and the manager gives up on an answer that does not come. */
  prechecks: z.array(precheckOrder).optional(),
  /** Only for the agent of another manager's home. They are handed over like pre-checks. */
  keptOutputs: z.array(keptOutputOrder).optional(),
});
export type PollResponse = Infer<typeof pollResponse>;

/** The first thing that stands in a task's way. `undecided` is one that a run may well not meet. */
const precheckFault = z.object({
  kind: z.enum(['user', 'permission', 'detail', 'undecided']),
  reason: messageSchema,
});
export type PrecheckFault = Infer<typeof precheckFault>;

export const precheckAnswer = z.object({
  id: z.string(),
  /** One for each task, in order. */
  faults: z.array(precheckFault.nullable()),
});
export type PrecheckAnswer = Infer<typeof precheckAnswer>;
