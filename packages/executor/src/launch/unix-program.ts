import {
  causeOf,
  shellQuote,
  shellWords,
  systemErrorCode,
  usesMacros,
  type YakanError,
} from '@yakan/core-model';
import { fileFault, withFile } from '../failure.ts';
import { pathFrom } from '../files/input-files.ts';
import { ShellMacros } from '../macros/shell-macros.ts';
import { findProgram, readHead, whyNotExecutable } from './find-program.ts';
import { NOT_FOUND, type Program, type ProgramRequest } from './program.ts';
import { commandLineShell, dialectOf, interpreterOf, runInShell, type JobShell } from './shells.ts';

const NOT_EXECUTABLE_CODE = 126;
const NOT_FOUND_CODE = 127;

export async function unixProgram(
  request: ProgramRequest,
  shell: JobShell,
  scriptPath: string,
): Promise<Program> {
  const { text, script, parameters = '' } = request;
  const macros = new ShellMacros(request.macros);
  const rewrite: Rewrite = async (key, source, interpreter) =>
    usesMacros(source, request.macros)
      ? macros.rewrite(key, source, await dialectOf(interpreter, request.files))
      : source;

  let program: Program;
  if (text !== undefined) program = await textProgram(text, request, shell, scriptPath, rewrite);
  else if (script !== undefined) program = await fileProgram(script, request);
  else return { argv: [commandLineShell(shell), '-c', ':'] };

  // With nothing for an outer shell to do, the script's own is the only one started.
  if (text !== undefined && parameters === '' && !shell.login)
    return { ...program, variables: macros.variables };

  const commandLine = [
    // A login script may have changed the folder.
    ...(shell.login ? [`cd ${shellQuote(request.workPath)} || exit;`] : []),
    shellWords(program.argv),
    await rewrite('prm', parameters, [commandLineShell(shell)]),
  ].join(' ');
  const { argv, variables = [] } = runInShell(shell, commandLine);
  return { ...program, argv, variables: new Map([...macros.variables, ...variables]) };
}

type Rewrite = (key: 'te' | 'prm', source: string, interpreter: readonly string[]) => Promise<string>;

/** The interpreter is named outright, so the spool may be on a disk that allows no execution. */
async function textProgram(
  text: string,
  { script, workPath, searchPath, files }: ProgramRequest,
  shell: JobShell,
  scriptPath: string,
  rewrite: Rewrite,
): Promise<Program> {
  let continuation: string | undefined;
  let head = '';
  if (script !== undefined) {
    const path = await findProgram(files, script, workPath, searchPath);
    if (path === undefined) throw fileFault('sc', script, NOT_FOUND);
    head = await withFile('sc', path, () => readHead(files, path));
    continuation = path;
  }
  const interpreter = interpreterOf(text) ?? interpreterOf(head) ?? [shell.path];
  return {
    argv: [...interpreter, scriptPath],
    script: { path: scriptPath, text: await rewrite('te', text, interpreter), continuation },
  };
}

/** A file that seems unusable is left to the shell all the same: a login script may yet put it on PATH. */
async function fileProgram(
  script: string,
  { workPath, searchPath, files }: ProgramRequest,
): Promise<Program> {
  const path = await findProgram(files, script, workPath, searchPath);
  if (path === undefined) return unusable([script], NOT_FOUND_CODE, fileFault('sc', script, NOT_FOUND));
  // What is found on PATH keeps its bare name, since the PATH that counts is the one after login.
  const argv = [path === pathFrom(workPath, script) ? path : script];
  const error = await whyNotExecutable(files, path);
  if (error === undefined) return { argv };
  const code = ['ENOENT', 'ENOTDIR'].includes(systemErrorCode(error) ?? '')
    ? NOT_FOUND_CODE
    : NOT_EXECUTABLE_CODE;
  return unusable(argv, code, fileFault('sc', path, causeOf(error), error));
}

function unusable(argv: readonly string[], code: number, fault: YakanError): Program {
  return { argv, fault, codeReasons: [{ code, reason: fault.text }] };
}
