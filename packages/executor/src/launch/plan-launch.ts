import { constants } from 'node:fs';
import {
  type AttemptId,
  expandMacros,
  expandPath,
  expandVariables,
  type Priority,
  type ProcessTask,
  YakanError,
} from '@yakan/core-model';
import { withFile } from '../failure.ts';
import { keptOutput, type KeptOutput } from '../output/kept-output.ts';
import type { Account } from './account.ts';
import { checkAccess, chooseWorkPath, pathFrom } from './input-files.ts';
import { jobVariables, readEnvironmentFile, type Environment } from './job-environment.ts';
import { checkOutputFile, type Output } from './output-files.ts';
import { pcProgram } from './pc-program.ts';
import type { Program } from './program.ts';
import { unixProgram } from './unix-program.ts';

const NICE_OFFSETS: Readonly<Record<Priority, number>> = { 1: 20, 2: 10, 3: 0, 4: -10, 5: -20 };

export interface LaunchSettings {
  readonly account: Account;
  readonly environment: Environment;
  readonly variables: Readonly<Record<string, string>>;
  readonly jobShell: string | undefined;
  readonly outputDir: string;
}

/** A job with every name resolved and every file checked. */
export interface Launch extends Omit<Program, 'variables'> {
  readonly environment: Environment;
  readonly workPath: string;
  readonly stdin: string;
  readonly kept: KeptOutput;
  readonly outputs: readonly Output[];
  readonly judgmentFile: string | undefined;
  readonly niceOffset: number;
  /** A kill begins with SIGTERM. */
  readonly termFirst: boolean;
}

/** Changes nothing on disk. Throws the reason if the job cannot be started. */
export async function planLaunch(
  id: AttemptId,
  task: ProcessTask,
  settings: LaunchSettings,
  scriptPath: string,
): Promise<Launch> {
  const { command, macros } = task;
  const { account, jobShell } = settings;
  const kept = keptOutput(settings.outputDir, id);
  const variables = { ...settings.variables, JP1AJS2_JPQSTDOUTTEMP: kept.stdout };
  const expand = (path: string): string => expandPath(path, variables, macros);

  if (task.osUser !== undefined) checkUser(expandMacros(task.osUser, macros), account);
  const workPath = await chooseWorkPath(given(command.workPath, expand), account.home);
  const locate = (path: string): string => pathFrom(workPath, expand(path));

  const script = given(command.script, expand);
  const environment = new Map([
    ...settings.environment,
    ...jobVariables(task, script),
    ...((await given(command.environmentFile, (path) => readEnvironmentFile(locate(path)))) ?? []),
    ...command.environment.map(
      ({ name, value }) => [expandMacros(name, macros), expandMacros(value, macros)] as const,
    ),
  ]);
  checkNames(environment);

  const stdin = given(command.stdin, locate);
  if (stdin !== undefined) await withFile('si', stdin, () => checkAccess(stdin, constants.R_OK));
  const outputs: Output[] = [];
  for (const stream of ['stdout', 'stderr'] as const) {
    const file = command[stream];
    if (file === undefined || file.path === '') continue;
    outputs.push(await checkOutputFile(stream, { ...file, path: locate(file.path) }, kept));
  }

  const request = {
    text: given(command.text, (text) => text),
    script,
    parameters: given(command.parameters, (text) => expandVariables(text, variables)),
    macros,
    workPath,
    searchPath: environment.get('PATH'),
  };
  const shell = { path: jobShell ?? account.loginShell, login: jobShell === undefined };
  const program = await (task.platform === 'pc'
    ? pcProgram(request)
    : unixProgram(request, shell, scriptPath));
  for (const [name, value] of program.variables ?? []) environment.set(name, value);

  return {
    ...program,
    environment,
    workPath,
    stdin: stdin ?? '/dev/null',
    kept,
    outputs,
    judgmentFile: given(task.judgmentFile, locate),
    niceOffset: NICE_OFFSETS[task.priority],
    termFirst: environment.get('AJS_BJEX_STOP') === 'TERM',
  };
}

/** An empty field is as good as none. */
function given<T>(field: string | undefined, read: (field: string) => T): T | undefined {
  return field === undefined || field === '' ? undefined : read(field);
}

function checkUser(user: string, account: Account): void {
  if (user === '' || user === account.name) return;
  throw new YakanError('bad-definition', {
    en: `un: cannot run the job as ${user}: the agent runs jobs only as its own user, ${account.name}`,
    ja: `un: ユーザー ${user} では実行できません: このエージェントは自身のユーザー ${account.name} でのみジョブを実行します`,
  });
}

function checkNames(environment: Environment): void {
  for (const name of environment.keys()) {
    if (name !== '' && !name.includes('=')) continue;
    throw new YakanError('bad-definition', {
      en: `env: "${name}" cannot be the name of an environment variable`,
      ja: `env: 「${name}」は環境変数名に使用できません`,
    });
  }
}
