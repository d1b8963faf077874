/**
 * An attempt's record is a text file to which the agent and the supervisor append notes, one a line:
 * a name, a space and a value.
 */
import type { EndedReport } from '@yakan/protocol/agent/protocol.ts';
import { outputStream } from '@yakan/protocol/agent/schemas/files.ts';
import { instantSchema, messageSchema } from '@yakan/protocol/agent/schemas/parts.ts';
import { endedReport, launchedSchema } from '@yakan/protocol/agent/schemas/reports.ts';
import { z } from 'zod';

export type NoteName =
  /** By the agent, first of all: a `LaunchNote`. */
  | 'launch'
  /** In place of `launch`, for a job that runs in Slurm: a `SlurmNote`. */
  | 'slurm'
  /** Slurm has accepted it, under this ID. */
  | 'submitted'
  /** By the supervisor, before it forks. Without this note, nothing was started. */
  | 'taken'
  /** By the job's process, before it becomes the job: who it is. */
  | 'started'
  /** The process could not be made the job: `spool`, `files` or `user`. */
  | 'refused'
  /** The end judgment file's stamp at the start and at the end; empty where there is no file. */
  | 'before'
  | 'after'
  /** The stamps of the `so` and `se` files at the end, noted only when no agent was listening. */
  | 'stdout'
  | 'stderr'
  /** By the agent, before it signals the job. */
  | 'kill'
  /** The supervisor's last note: the exit code. */
  | 'exit'
  /** By the agent: the report, which stays the same however often it is sent. */
  | 'report';

export const identitySchema = z.object({ uid: z.int(), gid: z.int(), groups: z.array(z.int()).readonly() });

const launchSchema = z.object({
  bootId: z.string(),
  supervisor: z.object({ pid: z.int(), start: z.string() }),
  startedAt: instantSchema,
  termFirst: z.boolean(),
  launched: launchedSchema.optional(),
  /** Whose rights the copies are read with, if not the agent's. */
  identity: identitySchema.optional(),
  /** What it means if the job exits with one of these codes. */
  codeReasons: z
    .array(z.object({ code: z.int(), reason: messageSchema }))
    .readonly()
    .optional(),
  copies: z.array(z.object({ stream: outputStream, path: z.string(), inode: z.string(), offset: z.int() })),
});

/** All that a later agent needs to adopt the job. */
export type LaunchNote = z.infer<typeof launchSchema>;

const slurmSchema = launchSchema
  .pick({ bootId: true, identity: true, codeReasons: true, copies: true, launched: true })
  .extend({
    name: z.string(),
    folder: z.string(),
    /** The shell that runs sbatch. */
    submitter: launchSchema.shape.supervisor,
  });

export type SlurmNote = z.infer<typeof slurmSchema>;

export class Notes {
  private readonly values = new Map<string, string>();

  /** Takes in whole lines. A last line without its end is still being written, or was torn by a crash. */
  add(text: string): this {
    for (const line of text.split('\n').slice(0, -1)) {
      const [name = '', ...value] = line.split(' ');
      this.values.set(name, value.join(' '));
    }
    return this;
  }

  get(name: NoteName): string | undefined {
    return this.values.get(name);
  }

  has(name: NoteName): boolean {
    return this.values.has(name);
  }

  exitCode(): number | undefined {
    const code = this.get('exit') ?? '';
    return /^\d+$/.test(code) ? Number(code) : undefined;
  }

  launch(): LaunchNote | undefined {
    return this.json('launch', launchSchema);
  }

  slurm(): SlurmNote | undefined {
    return this.json('slurm', slurmSchema);
  }

  report(): EndedReport | undefined {
    return this.json('report', endedReport);
  }

  private json<T>(name: NoteName, schema: z.ZodType<T>): T | undefined {
    try {
      return schema.parse(JSON.parse(this.get(name) ?? ''));
    } catch {
      return undefined;
    }
  }
}

export function noteLine(name: NoteName, value: object = {}): string {
  return `${name} ${JSON.stringify(value)}\n`;
}
