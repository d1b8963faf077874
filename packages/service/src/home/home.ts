// Every command loads this file before its first request, so it imports nothing but Node itself.
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

export type Environment = Readonly<Record<string, string | undefined>>;

/** The absolute paths of everything a service keeps. Any of them may not exist yet. */
export interface Home {
  readonly dir: string;
  readonly configFile: string;
  /** Which OS users run the jobs of each JP1 user. */
  readonly mappingFile: string;
  /** What local commands present to the manager. The file holds the token and a newline. */
  readonly commandTokenFile: string;
  readonly agentTokenFile: string;
  /** What stored secrets are encrypted with. It is in no backup. */
  readonly secretKeyFile: string;
  /** Where the manager listens, and a newline. A manager that was killed leaves it behind. */
  readonly urlFile: string;
  /** Where the other managers of its scheduler services listen, as JSON. It outlasts the home's own manager. */
  readonly otherManagersFile: string;
  /** Tells the home, and its agent's spool, from the others on one database. */
  readonly idFile: string;
  readonly outputDir: string;
  readonly spoolDir: string;
  readonly logDir: string;
  /** Pid files and locks. */
  readonly runDir: string;
  readonly databaseDir: string;
  /** What `yakan certificate` makes. */
  readonly certificateFile: string;
  readonly certificateKeyFile: string;
  /** What belongs to `yakan agent`, apart from anything of a manager in the same home. */
  readonly agentDir: string;
}

export function resolveHome(env: Environment): Home {
  return homeAt(env['YAKAN_HOME'] || defaultHomeDir(env));
}

export function homeAt(path: string): Home {
  const dir = resolve(path);
  return {
    dir,
    configFile: join(dir, 'config'),
    mappingFile: join(dir, 'user-mapping'),
    commandTokenFile: join(dir, 'token'),
    agentTokenFile: join(dir, 'agent-token'),
    secretKeyFile: join(dir, 'secret-key'),
    urlFile: join(dir, 'run', 'url'),
    otherManagersFile: join(dir, 'run', 'fellows.json'),
    idFile: join(dir, 'home-id'),
    outputDir: join(dir, 'jobinf'),
    spoolDir: join(dir, 'spool'),
    logDir: join(dir, 'log'),
    runDir: join(dir, 'run'),
    databaseDir: join(dir, 'database'),
    certificateFile: join(dir, 'manager.crt'),
    certificateKeyFile: join(dir, 'manager.key'),
    agentDir: join(dir, 'agent'),
  };
}

function defaultHomeDir(env: Environment): string {
  if (process.geteuid?.() === 0) return '/var/lib/yakan';
  // The XDG specification says to ignore a relative path.
  const dataHome = env['XDG_DATA_HOME'] ?? '';
  return join(isAbsolute(dataHome) ? dataHome : join(env['HOME'] || homedir(), '.local', 'share'), 'yakan');
}
