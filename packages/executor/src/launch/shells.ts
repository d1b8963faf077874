import { basename } from 'node:path';
import { OWN_FILES } from '../files/files.ts';
import type { Dialect } from '../macros/shell-macros.ts';
import { STANDARD_SHELL } from './account.ts';
import type { Program } from './program.ts';

export interface JobShell {
  readonly path: string;
  /** Whether login scripts are read. */
  readonly login: boolean;
}

const PLAIN_SHELL = /^(sh|dash)$/;
const EXTENDED_SHELL = /^(bash|ash|busybox|[mo]?ksh(93)?|pdksh)$/;
const C_SHELL = /^(t|bsd-)?csh$/;

/** The same words in csh, zsh and fish. */
const HAND_OVER = `exec ${STANDARD_SHELL} -c 'eval "$YAKAN_COMMAND"'`;
/** csh takes `-l` only as its sole argument, so it is told to read its login scripts. */
const C_SHELL_LOGIN = 'if (-r /etc/csh.login) source /etc/csh.login\nif (-r ~/.login) source ~/.login\n';

/** The interpreter and its one optional argument, as the kernel reads a `#!` line. */
export function interpreterOf(text: string): string[] | undefined {
  const [, program, argument = ''] = /^#![ \t]*(\S+)([^\n]*)/.exec(text) ?? [];
  if (program === undefined) return undefined;
  return argument.trim() === '' ? [program] : [program, argument.trim()];
}

export async function dialectOf(
  [program = '', argument = '']: readonly string[],
  files = OWN_FILES,
): Promise<Dialect> {
  const named = basename(program) === 'env' ? (argument.replace(/^-S\s*/, '').split(/\s/)[0] ?? '') : program;
  if (!isPosixShell(named)) return 'foreign';
  // `sh` is dash on some systems and bash on others.
  const real = await files.realpath(named === 'sh' ? STANDARD_SHELL : named).catch(() => named);
  return basename(real) === 'dash' ? 'dash' : 'bash';
}

/** The shell that reads a job's command line, `prm` included. */
export function commandLineShell(shell: JobShell): string {
  return isPosixShell(shell.path) ? shell.path : STANDARD_SHELL;
}

/** How to run a POSIX command line after the login scripts, if they are to be read. */
export function runInShell(shell: JobShell, commandLine: string): Pick<Program, 'argv' | 'variables'> {
  if (!shell.login) return { argv: [commandLineShell(shell), '-c', commandLine] };
  if (isPosixShell(shell.path)) return { argv: [shell.path, '-l', '-c', commandLine] };
  const options = C_SHELL.test(basename(shell.path))
    ? ['-c', C_SHELL_LOGIN + HAND_OVER]
    : ['-l', '-c', HAND_OVER];
  return { argv: [shell.path, ...options], variables: new Map([['YAKAN_COMMAND', commandLine]]) };
}

function isPosixShell(path: string): boolean {
  return PLAIN_SHELL.test(basename(path)) || EXTENDED_SHELL.test(basename(path));
}
