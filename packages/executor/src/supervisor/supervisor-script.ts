/**
 * A supervisor is `sh` reading its program from the agent: the prelude, then one command for each job.
 * When the agent goes, it finishes the job in hand, meets the end of its input and exits.
 *
 * A note goes to the attempt's record (descriptor 3) and then to the agent (standard output).
 * Jobs run in the foreground, since `&` would make them ignore SIGINT and SIGQUIT. Signals are caught
 * and never ignored, since only an ignored signal is inherited.
 *
 * A process of another user can be traced by that user, so it never holds the record or the line to the
 * agent, and nothing that it prints becomes a note unchecked. Nor does root ever act on what the job's
 * definition says: the folder, the files and the environment are all taken up after the change of user.
 */
import { shellQuote, shellWords } from '@yakan/core-model';
import type { Identity } from '../files/helper-protocol.ts';
import { BUILT_IN_DESCRIPTORS } from '../jobs/built-in.ts';
import { STANDARD_SHELL } from '../launch/account.ts';
import type { Environment } from '../launch/job-environment.ts';
import type { Launch } from '../launch/plan-launch.ts';
import type { NoteName } from '../spool/record.ts';
import type { AttemptFiles } from '../spool/spool.ts';
import { systemTool } from '../system-tool.ts';
import type { Host } from './host.ts';

/** Names that a shell would drop, refuse or overwrite. They reach the job through `env`. */
const SHELL_OWN_NAMES = /^(yakan_.*|BASH.*|SHELLOPTS|E?UID|PPID|OPTIND|IFS|LINENO|RANDOM|SECONDS|GROUPS)$/;

/** In characters. Linux takes 128 KiB in one argument or variable. */
const SURELY_SHORT_ENOUGH = 30_000;

function isExportable(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name) && !SHELL_OWN_NAMES.test(name);
}

/** The part of the jobs' common environment that a supervisor can hold, and need not be sent again. */
export function supervisorEnvironment(inherited: Environment): Environment {
  return new Map([...inherited].filter(([name]) => isExportable(name)));
}

export function prelude(host: Host): string {
  // What a job's process needs before it is the job. It is kept as text too, for a new shell to read.
  const entering = `yakan_note() { printf '%s\\n' "$1" >&3; yakan_noted=$?; printf '%s\\n' "$1"; return $yakan_noted; }
yakan_refuse() { printf 'refused %s\\n' "$1" >&3; printf 'refused %s\\n' "$1" >&4; exit 1; }
yakan_begin() {
  trap : PIPE
  exec 4>&1
  ${host.readOwnStatus} && yakan_note "started $yakan_status" || yakan_refuse spool
}
`;
  return `trap : HUP INT TERM PIPE
${host.jobControl ? 'set -m' : ''}
yakan_entering=${shellQuote(entering)}"yakan_umask=$(umask);"
eval "$yakan_entering"
umask 077
yakan_stamp() {
  yakan_name=$1; shift
  yakan_value=$(exec "$@" </dev/null 3>&-)
  case $yakan_value in *[!0-9:.+\\ -]*) yakan_value= ;; esac
  yakan_note "$yakan_name $yakan_value"
}
`;
}

export interface JobCommand {
  /** One compound command, so that nothing of it runs if the agent dies while sending it. */
  readonly text: string;
  /** For a job of another user: what the attempt's `entry` file must hold. */
  readonly entry?: string;
}

export function jobCommand(host: Host, held: Environment, launch: Launch, files: AttemptFiles): JobCommand {
  const { kept, outputs, judgmentFile, identity } = launch;
  const asUser = identity === undefined ? [] : switchUser(identity);
  const stamp = (name: NoteName, path: string | undefined): string =>
    path === undefined ? ':' : `yakan_stamp ${name} ${shellWords([...asUser, ...host.stampCommand, path])}`;
  // An empty line tests whether an agent is still there to see where the output ends.
  const outputEnds = outputs.map(({ stream, path }) => `echo || ${stamp(stream, path)}`);
  // The agent looks for `taken` only when it hears no exit, and then reads the record.
  const around = (process: string, check = ':'): string =>
    `if command exec 3>>${shellQuote(files.record)} && echo taken >&3; then
${stamp('before', judgmentFile)}
${process}
yakan_code=$?
${[check, stamp('after', judgmentFile), ...outputEnds].join('\n')}
yakan_note "exit $yakan_code"
else printf 'refused spool\\nexit 1\\n'
fi; exec 3>&-
`;
  const begin = `yakan_begin
command exec 2>>${shellQuote(kept.stderr)} >>${shellQuote(kept.stdout)} ${handOver(launch, files)} || yakan_refuse spool`;
  const inSubshell = (start: string): string => `(\n${begin}\n${start} 3>&- 4>&-\n)`;

  if (identity === undefined) {
    const open = `umask "$yakan_umask"\n${openFiles(launch)} || yakan_refuse files`;
    const process =
      inOwnShell(host, held, launch, `${begin}\n${open}`) ??
      inSubshell(`${open}\n${becomeJob(host, held, launch, host.groupLeader)}`);
    return { text: around(process) };
  }

  // `env` would take a program whose name holds `=` for one more variable.
  const guard = launch.argv[0]?.includes('=') ? [systemTool('nice'), '-n', '0', '--'] : [];
  // The entry comes as standard input, since any user can read an argument list.
  const start = `command exec <${shellQuote(files.entry)} 5>${shellQuote(files.entered)} || yakan_refuse spool
umask "$yakan_umask"
exec ${shellWords([...host.groupLeader, ...asUser, STANDARD_SHELL, '-s'])}`;
  return {
    text: around(inSubshell(start), `[ -s ${shellQuote(files.entered)} ] || yakan_note 'refused user'`),
    entry: `{
${openFiles(launch)} && echo >&5 || exit 1
${becomeJob(host, held, launch, guard)} 5>&-
}
`,
  };
}

/**
 * Where the job is dash itself, that shell takes the steps which would otherwise need a subshell. dash starts
 * a simple command with vfork, and needs no locale for `setsid` to load, which together save a quarter of
 * what a short job costs. Nothing of the steps is left when the job's own text is read.
 */
function inOwnShell(host: Host, held: Environment, launch: Launch, steps: string): string | undefined {
  const { argv, script, environment } = launch;
  const [program, first, commandLine] = argv;
  const { exported, others } = differences(held, environment);
  if (!host.standardShellIsDash || program !== STANDARD_SHELL || others.length > 0) return undefined;
  const ENTER = 'eval "$yakan_entry"';
  let words: string[];
  if (argv.length === 2 && first !== undefined && first === script?.path) words = [`${ENTER}; . "$0"`, first];
  // On a line of its own, so that a mistake in it cannot keep the steps from being taken.
  else if (argv.length === 3 && first === '-c') words = [`${ENTER}\n${commandLine ?? ''}`];
  else return undefined;

  const locale = environment.get('LC_ALL');
  const entry = `${steps}
exec 3>&- 4>&-
trap - PIPE
${locale === undefined ? 'unset LC_ALL' : `LC_ALL=${shellQuote(locale)}`}
unset yakan_entry yakan_umask yakan_status yakan_noted
unset -f yakan_note yakan_refuse yakan_begin`;
  const assignments = exported.map(([name, value]) => `${name}=${shellQuote(value)}`);
  const command = `${assignments.join(' ')} LC_ALL=C yakan_entry="$yakan_entering"${shellQuote(entry)} \\
${shellWords([...host.groupLeader, program, '-c', ...words])}`;
  // If the system refuses it as too long, only a subshell can tell the job's standard error.
  return command.length < SURELY_SHORT_ENOUGH ? command : undefined;
}

/** Unlike `su`, it stays the same process, so the exit code and the process group are the job's own. */
export function switchUser({ uid, gid, groups }: Identity): string[] {
  return [systemTool('setpriv'), `--reuid=${uid}`, `--regid=${gid}`, `--groups=${groups.join(',')}`, '--'];
}

function handOver({ builtIn }: Launch, files: AttemptFiles): string {
  if (builtIn === undefined) return '';
  const { runtime, source, parameters } = BUILT_IN_DESCRIPTORS;
  const paths = { [runtime]: builtIn.runtime, [source]: builtIn.source, [parameters]: files.script };
  return Object.entries(paths)
    .map(([descriptor, path]) => `${descriptor}<${shellQuote(path)}`)
    .join(' ');
}

export function openFiles({ workPath, stdin, outputs, builtIn }: Launch): string {
  const redirections = [
    builtIn === undefined ? `<${shellQuote(stdin)}` : `<&${BUILT_IN_DESCRIPTORS.source}`,
    ...outputs.map(({ stream, path }) => `${stream === 'stdout' ? 1 : 2}>>${shellQuote(path)}`),
  ];
  return `cd ${shellQuote(workPath)} && command exec ${redirections.join(' ')}`;
}

export function becomeJob(
  host: Host,
  held: Environment,
  { environment, argv }: Launch,
  leader: readonly string[],
): string {
  const { exported, others } = differences(held, environment);
  const pairs = (variables: readonly Variable[]): string[] =>
    variables.map(([name, value]) => `${name}=${value}`);
  const words = [...(others.length > 0 ? [host.envCommand, '--', ...pairs(others)] : []), ...leader, ...argv];
  return `${exported.length > 0 ? `export ${shellWords(pairs(exported))}\n` : ''}exec ${shellWords(words)}`;
}

type Variable = readonly [name: string, value: string];

/** The variables that the supervisor does not hold already: those that a shell can export, and the others. */
function differences(held: Environment, environment: Environment): Record<'exported' | 'others', Variable[]> {
  const found: Record<'exported' | 'others', Variable[]> = { exported: [], others: [] };
  for (const [name, value] of environment) {
    if (held.get(name) !== value) found[isExportable(name) ? 'exported' : 'others'].push([name, value]);
  }
  return found;
}
