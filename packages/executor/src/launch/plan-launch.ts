import { constants } from 'node:fs';
import { type AttemptId, expandMacros, expandPath, expandVariables, type Priority } from '@yakan/core-model';
import type { Launched, ProcessTask } from '@yakan/protocol/agent/protocol.ts';
import type { MailSettings } from '@yakan/protocol/mail/mail-settings.ts';
import { keyFault, withFile } from '../failure.ts';
import type { FileHelpers } from '../files/file-helpers.ts';
import type { Files } from '../files/files.ts';
import type { Identity } from '../files/helper-protocol.ts';
import { checkAccess, chooseWorkPath, pathFrom } from '../files/input-files.ts';
import { keptOutput, type KeptOutput } from '../output/kept-output.ts';
import { lentScriptPath } from '../spool/lent-folder.ts';
import { builtInProgram } from './built-in-program.ts';
import { accountVariables, jobVariables, readEnvironmentFile, type Environment } from './job-environment.ts';
import { checkOutputFile, type Output } from './output-files.ts';
import { pcProgram } from './pc-program.ts';
import type { Program, ProgramRequest } from './program.ts';
import { unixProgram } from './unix-program.ts';
import { chooseAccount, type UserPolicy } from './user/choose-user.ts';

const NICE_OFFSETS: Readonly<Record<Priority, number>> = { 1: 20, 2: 10, 3: 0, 4: -10, 5: -20 };

const SHOWN_COMMAND_LENGTH = 1000;

export interface LaunchSettings extends UserPolicy {
  readonly fileHelpers: FileHelpers;
  readonly environment: Environment;
  readonly variables: Readonly<Record<string, string>>;
  readonly jobShell: string | undefined;
  readonly outputDir: string;
  readonly maxOutputBytes: number;
  readonly programsDir: string;
  readonly decodesChunks: boolean;
  readonly mail: MailSettings;
}

/** A job with every name resolved and every file checked. */
export interface Launch extends Omit<Program, 'variables'> {
  /** Absent when the job runs as the agent's own user. */
  readonly identity: Identity | undefined;
  readonly files: Files;
  readonly environment: Environment;
  readonly home: string;
  readonly workPath: string;
  readonly stdin: string;
  readonly kept: KeptOutput;
  readonly outputs: readonly Output[];
  readonly judgmentFile: string | undefined;
  readonly niceOffset: number;
  /** A kill begins with SIGTERM. */
  readonly termFirst: boolean;
  readonly launched: Launched;
}

/** Changes nothing on disk. Throws the reason if the job cannot be started. */
export async function planLaunch(
  id: AttemptId,
  task: ProcessTask,
  settings: LaunchSettings,
  spoolScriptPath: string,
): Promise<Launch> {
  const { command, macros } = task;
  const { jobShell, decodesChunks, mail } = settings;
  const osUser = given(task.osUser, (name) => expandMacros(name, macros));
  const account = await chooseAccount(settings, task.user, osUser);
  const { identity } = account;
  const files = settings.fileHelpers.filesOf(identity);
  const kept = keptOutput(settings.outputDir, id);
  // Another user reaches the kept output only by the descriptors that the job is given.
  const variables = { ...settings.variables, JP1AJS2_JPQSTDOUTTEMP: identity ? '/dev/stdout' : kept.stdout };
  const expand = (path: string): string => expandPath(path, variables, macros);

  const workPath = await chooseWorkPath(files, given(command.workPath, expand), account.home);
  const locate = (path: string): string => pathFrom(workPath, expand(path));

  const script = given(command.script, expand);
  const environment = new Map([
    ...settings.environment,
    ...accountVariables(account),
    ...jobVariables(task, script),
    ...((await given(command.environmentFile, (path) => readEnvironmentFile(files, locate(path)))) ?? []),
    ...command.environment.map(
      ({ name, value }) => [expandMacros(name, macros), expandMacros(value, macros)] as const,
    ),
  ]);
  checkNames(environment);

  const stdin = given(command.stdin, locate);
  if (stdin !== undefined) await withFile('si', stdin, () => checkAccess(files, stdin, constants.R_OK));
  const outputs: Output[] = [];
  for (const stream of ['stdout', 'stderr'] as const) {
    const file = command[stream];
    if (file === undefined || file.path === '') continue;
    outputs.push(await checkOutputFile(files, stream, { ...file, path: locate(file.path) }, kept));
  }

  const request = {
    text: given(command.text, (text) => text),
    script,
    parameters: given(command.parameters, (text) => expandVariables(text, variables)),
    macros,
    workPath,
    searchPath: environment.get('PATH'),
    files,
  };
  const shell = { path: task.shell ?? jobShell ?? account.loginShell, login: jobShell === undefined };
  const context = { locate, expand: (text: string) => expandMacros(text, macros), decodesChunks, mail };
  const program = await (task.builtIn
    ? builtInProgram(task.builtIn, context, settings.programsDir, account)
    : task.platform === 'pc'
      ? pcProgram(request)
      : unixProgram(request, shell, identity ? lentScriptPath() : spoolScriptPath));
  for (const [name, value] of program.variables ?? []) environment.set(name, value);

  return {
    ...program,
    identity,
    files,
    environment,
    home: account.home,
    workPath,
    stdin: stdin ?? '/dev/null',
    kept,
    outputs,
    judgmentFile: given(task.judgmentFile, locate),
    niceOffset: NICE_OFFSETS[task.priority],
    termFirst: environment.get('AJS_BJEX_STOP') === 'TERM',
    launched: { command: shownCommand(request), user: account.name, folder: workPath },
  };
}

/** It is stored with every attempt, so a long script is cut. */
function shownCommand({ text, script, parameters, macros }: ProgramRequest): string {
  const filled = (source: string | undefined): string | undefined => source && expandMacros(source, macros);
  const program = [filled(text), script].filter(Boolean).join('\n');
  const whole = [program, filled(parameters)].filter(Boolean).join(' ');
  return whole.length > SHOWN_COMMAND_LENGTH
    ? `${whole.slice(0, SHOWN_COMMAND_LENGTH).replace(/\p{Cs}$/u, '')}…`
    : whole;
}

/** An empty field is as good as none. */
function given<T>(field: string | undefined, read: (field: string) => T): T | undefined {
  return field === undefined || field === '' ? undefined : read(field);
}

function checkNames(environment: Environment): void {
  for (const name of environment.keys()) {
    if (name !== '' && !name.includes('=')) continue;
    throw keyFault(
      { key: 'env', value: name },
      {
        en: `"${name}" cannot be the name of an environment variable`,
        ja: `「${name}」は環境変数名に使用できません`,
      },
    );
  }
}
