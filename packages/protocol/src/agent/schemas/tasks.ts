import type {
  BuiltIn,
  Command,
  EventSendingTask,
  Extraction,
  Jp1User,
  Macros,
  Priority,
  TransferFile,
} from '@yakan/core-model';
import { z } from 'zod';
import { attemptId, type Infer, mirroring, optionalText, textsByName, user } from './parts.ts';
import { watchTask, type WatchTask } from './watches.ts';

const outputFile = z.object({ path: z.string(), append: z.boolean() }).optional();

const command = z.object({
  text: optionalText,
  script: optionalText,
  parameters: optionalText,
  workPath: optionalText,
  environmentFile: optionalText,
  environment: z.array(z.object({ name: z.string(), value: z.string() })),
  stdin: optionalText,
  stdout: outputFile,
  stderr: outputFile,
});

const transferFile = z.object({
  number: z.int(),
  source: z.string(),
  destination: optionalText,
  keep: z.boolean(),
});

/** Where in a Slurm cluster a job runs, in place of the agent's own host. */
const slurmTarget = z.object({
  partition: z.string(),
  /** A folder that the agent's host shares with the nodes. Absent: the home of the job's user. */
  folder: optionalText,
  /** Further options of sbatch. */
  options: z.array(z.string()),
});
export type SlurmTarget = Infer<typeof slurmTarget>;

const processTask = z.object({
  kind: z.literal('process'),
  /** A UNIX job goes through the user's shell; a PC job's executable is run directly. */
  platform: z.enum(['unix', 'pc']),
  command: mirroring<Command>()(command),
  /** To be fetched from the manager before it starts. Absent where there are none. */
  transfers: z.array(mirroring<TransferFile>()(transferFile)).optional(),
  priority: mirroring<Priority>()(z.literal([1, 2, 3, 4, 5])),
  user,
  /** `un` */
  osUser: optionalText,
  /** In place of the user's own. */
  shell: optionalText,
  slurm: slurmTarget.optional(),
  /** The file of `jd=mdf` or `jd=exf`. */
  judgmentFile: optionalText,
  /** AJSJOBNAME and its kin. The job's own `ev` and `env` outrank them. */
  variables: textsByName,
  macros: textsByName,
});

export interface ProcessTask extends Infer<typeof processTask> {
  /** Runs in place of the command's text and script. The rest of the task applies as to any job. */
  readonly builtIn?: BuiltIn;
}

/** A judgment job's look at a file. It exits 0 and reports `file`. */
const fileTestTask = z.object({ kind: z.literal('file-test'), file: z.string(), user, macros: textsByName });
export type FileTestTask = Infer<typeof fileTestTask>;

/** A passing-information job's search of an earlier attempt's standard output. It reports `macros`. */
const extractionTask = z.object({
  kind: z.literal('extraction'),
  source: attemptId,
  extractions: z.array(mirroring<Extraction>()(z.object({ macro: z.string(), pattern: z.string() }))),
});
export type ExtractionTask = Infer<typeof extractionTask>;

export type AgentTask = ProcessTask | WatchTask | FileTestTask | ExtractionTask;

/** The agent knows the schema of each built-in job that it can run. */
export function agentTaskSchema(builtIn: z.ZodType<BuiltIn>): z.ZodType<AgentTask> {
  const process = processTask.extend({ builtIn: builtIn.optional() });
  return z.discriminatedUnion('kind', [process, watchTask, fileTestTask, extractionTask]);
}

/** The manager carries it out itself, on a peer. No agent is given one. */
export interface RemoteJobnetTask {
  readonly kind: 'remote-jobnet';
  readonly user: Jp1User;
  readonly macros: Macros;
}

export type Task = AgentTask | RemoteJobnetTask | EventSendingTask;
