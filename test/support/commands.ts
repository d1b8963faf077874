import { execa } from 'execa';
import { commandScript } from '../../packages/service/src/home/package-root.ts';

export type Variables = Record<string, string | undefined>;

export interface CommandOptions {
  /** Added to a bare English environment in UTC; `undefined` unsets. */
  readonly env?: Variables;
  readonly cwd?: string;
  readonly input?: string | Uint8Array;
}

export interface CommandResult {
  /** With its final newline. */
  readonly stdout: string;
  readonly stderr: string;
  /** `undefined` when a signal ended it. */
  readonly exitCode: number | undefined;
}

export const BARE: Variables = {
  PATH: process.env['PATH'],
  HOME: process.env['HOME'],
  LANG: 'C.UTF-8',
  TZ: 'UTC',
  YAKAN_JOB_SHELL: '/bin/sh',
  // A test that forgets its service must not reach the developer's.
  YAKAN_HOME: '/dev/null/no-home',
};

/** Starts a built command, for a test that signals it or reads it as it goes. Awaiting it never throws. */
export function spawnCommand(
  name: string,
  args: readonly string[],
  { env, cwd, input }: CommandOptions = {},
) {
  return execa(process.execPath, [commandScript(name), ...args], {
    env: { ...BARE, ...env },
    extendEnv: false,
    cwd,
    input: input ?? '',
    reject: false,
    stripFinalNewline: false,
  });
}

/** Runs a command of dist/, such as `yakan` or `ajsshow`, to its end. Build first. */
export async function runCommand(
  name: string,
  args: readonly string[],
  options?: CommandOptions,
): Promise<CommandResult> {
  const { stdout, stderr, exitCode } = await spawnCommand(name, args, options);
  return { stdout, stderr, exitCode };
}
