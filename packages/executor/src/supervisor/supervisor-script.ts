/**
 * A supervisor is `sh` reading its program from the agent: the prelude, then one command for each job.
 * When the agent goes, it finishes the job in hand, meets the end of its input and exits.
 *
 * Each note goes to the attempt's record (descriptor 3) and then to the agent (standard output).
 * Jobs run in the foreground, since `&` would make them ignore SIGINT and SIGQUIT. Signals are caught
 * and never ignored, since only an ignored signal is inherited.
 */
import { shellQuote, shellWords } from '@yakan/core-model';
import type { Environment } from '../launch/job-environment.ts';
import type { Launch } from '../launch/plan-launch.ts';
import type { NoteName } from '../spool/record.ts';
import type { Host } from './host.ts';

/** Names that a shell would drop, refuse or overwrite. They reach the job through `env`. */
const SHELL_OWN_NAMES = /^(yakan_.*|BASH.*|SHELLOPTS|E?UID|PPID|OPTIND|IFS|LINENO|RANDOM|SECONDS|GROUPS)$/;

function isExportable(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name) && !SHELL_OWN_NAMES.test(name);
}

/** The part of the jobs' common environment that a supervisor can hold, and need not be sent again. */
export function supervisorEnvironment(inherited: Environment): Environment {
  return new Map([...inherited].filter(([name]) => isExportable(name)));
}

export function prelude(host: Host): string {
  return `trap : HUP INT TERM PIPE
${host.jobControl ? 'set -m' : ''}
yakan_umask=$(umask)
umask 077
yakan_note() { printf '%s\\n' "$1" >&3; yakan_noted=$?; printf '%s\\n' "$1"; return $yakan_noted; }
yakan_stamp() { yakan_note "$1 $(${shellWords(host.stampCommand)} "$2")"; }
yakan_refuse() { printf 'refused %s\\n' "$1" >&3; printf 'refused %s\\n' "$1" >&4; exit 1; }
yakan_begin() {
  trap : PIPE
  exec 4>&1
  ${host.readOwnStatus} && yakan_note "started $yakan_status" || yakan_refuse spool
}
`;
}

/** One compound command, so that nothing of it runs if the agent dies while sending it. */
export function jobCommand(host: Host, held: Environment, launch: Launch, recordPath: string): string {
  const { stdin, kept, outputs, judgmentFile } = launch;
  const stamp = (name: NoteName, path: string | undefined): string =>
    path === undefined ? ':' : `yakan_stamp ${name} ${shellQuote(path)}`;
  const redirections = [
    `<${shellQuote(stdin)}`,
    ...outputs.map(({ stream, path }) => `${stream === 'stdout' ? 1 : 2}>>${shellQuote(path)}`),
  ];
  // An empty line tests whether an agent is still there to see where the output ends.
  const outputEnds = outputs.map(({ stream, path }) => `echo || ${stamp(stream, path)}`);

  return `if command exec 3>>${shellQuote(recordPath)} && yakan_note taken; then
${stamp('before', judgmentFile)}
(
yakan_begin
command exec 2>>${shellQuote(kept.stderr)} >>${shellQuote(kept.stdout)} || yakan_refuse spool
umask "$yakan_umask"
cd ${shellQuote(launch.workPath)} && command exec ${redirections.join(' ')} || yakan_refuse files
${becomeJob(host, held, launch)} 3>&- 4>&-
)
yakan_code=$?
${[stamp('after', judgmentFile), ...outputEnds].join('\n')}
yakan_note "exit $yakan_code"
else printf 'refused spool\\nexit 1\\n'
fi; exec 3>&-
`;
}

function becomeJob(host: Host, held: Environment, { environment, argv }: Launch): string {
  const exported: string[] = [];
  const others: string[] = [];
  for (const [name, value] of environment) {
    if (held.get(name) !== value) (isExportable(name) ? exported : others).push(`${name}=${value}`);
  }
  const words = [
    ...(others.length > 0 ? [host.envCommand, '--', ...others] : []),
    ...host.groupLeader,
    ...argv,
  ];
  return `${exported.length > 0 ? `export ${shellWords(exported)}\n` : ''}exec ${shellWords(words)}`;
}
