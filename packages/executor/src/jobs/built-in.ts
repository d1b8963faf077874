/**
 * A built-in job is a program of Yakan's own, run under a supervisor like any job. The supervisor opens
 * Node, the program and its parameters, and hands them on as descriptors. So the parameters are in no
 * argument list or environment, and the job's user needs no right to the folders that hold the three.
 */
import { readFileSync } from 'node:fs';
import { languageOf, type Message } from '@yakan/core-model';
import type { MailSettings } from '@yakan/protocol/mail/mail-settings.ts';
import type { z } from 'zod';
import type { Files } from '../files/files.ts';

export const BUILT_IN_DESCRIPTORS = { runtime: 6, source: 7, parameters: 8 } as const;

/** What a kind of built-in job may use to prepare its parameters, in the agent. */
export interface BuiltInContext {
  /** Replaces the variables of a file name, and makes it a full path. */
  locate(path: string): string;
  /** Replaces the macro variables of a text. */
  expand(text: string): string;
  readonly mail: MailSettings;
  /** Whether a chunked reply is stored without its framing. */
  readonly decodesChunks: boolean;
}

/** What the agent knows of one kind of built-in job. Its program is the file `KIND.program.ts`. */
export interface BuiltInType<Job> {
  readonly schema: z.ZodType<Job> & z.core.$ZodTypeDiscriminable;
  readonly prepare: (job: Job, context: BuiltInContext) => PreparedBuiltIn;
  /** Throws what would stop the job on every host. The context has stand-ins for variables, and no settings. */
  readonly checkDefinition: (job: Job, context: BuiltInContext) => void;
  /** For a pre-check: tries the job's files with the rights of its user. */
  readonly checkFiles?: (job: Job, files: Files, locate: (path: string) => string) => Promise<void>;
}

export interface PreparedBuiltIn {
  /** Anything that JSON can carry. */
  readonly parameters: object;
  readonly codeReasons: readonly CodeReason[];
}

/** What it means if a job exits with this code. */
export interface CodeReason {
  readonly code: number;
  readonly reason: Message;
}

/** For the program: what the agent prepared. The two come from one build, so it is not checked. */
export function receiveParameters(): unknown {
  return JSON.parse(readFileSync(BUILT_IN_DESCRIPTORS.parameters, 'utf8'));
}

/** For the program: a line on the job's standard error. */
export function tell(message: Message): void {
  process.stderr.write(`${message[languageOf(process.env)]}\n`);
}

/** For the program: a name look-up or a connection that has timed out would keep the process alive. */
export function finish(code: number): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
}
