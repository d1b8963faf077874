import { asYakanError, type Message, SECOND_MS, withCause, type YakanError } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import { checkDatabase } from '@yakan/store';
import { readLine } from '@yakan/system/files/state-files.ts';
import { lockHolders } from '@yakan/system/locks/lock.ts';
import { type Client, createClient } from '../client/client.ts';
import { homeClient } from '../client/home-client.ts';
import { findEmbeddedDatabase } from '../database/embedded-database.ts';
import { fullDatabaseDisk } from '../home/database-disk.ts';
import { type Environment, type Home, resolveHome } from '../home/home.ts';
import { checkReadable, readToken } from '../home/prepare-home.ts';
import { databaseKindFile, type Role, ROLE_NAMES, ROLES } from '../home/roles.ts';
import { readSettings } from '../settings/settings.ts';
import type { SchedulerStatus } from './scheduler-words.ts';

export interface ServiceProcess {
  readonly role: Role;
  readonly pid: number;
}

export interface ServiceStatus {
  /** Every process is there, and they reach each other and the database. */
  readonly running: boolean;
  readonly url: string | undefined;
  /** Known only from a manager that answers. A standby counts as `running`. */
  readonly role: ManagerStatus['role'] | undefined;
  /** Those that are alive. */
  readonly processes: readonly ServiceProcess[];
  /** Known only from a manager that answers. */
  readonly runningJobs: number | undefined;
  /** The scheduler services. One that an operator has stopped does not count against `running`. */
  readonly services: readonly SchedulerStatus[];
  /** Why it is not `running`. */
  readonly problems: readonly Message[];
  /** The problem that no wait will mend. */
  readonly fullDisk?: YakanError;
}

type ManagerStatus = Api['manager/status']['response'];

/** Longer than the manager waits for a database that does not answer. */
const ANSWER_TIMEOUT_MS = 15 * SECOND_MS;

export function pidOf(home: Home, role: Role): number | undefined {
  return (role === 'database' ? findEmbeddedDatabase(home.databaseDir) : lockHolders(home.runDir, role)[0])
    ?.pid;
}

export function serviceProcesses(home: Home): ServiceProcess[] {
  checkReadable(home);
  return ROLES.flatMap((role) => {
    const pid = pidOf(home, role);
    return pid === undefined ? [] : [{ role, pid }];
  });
}

/** The roles that the service needs: all, or all but the database when that is external. */
export function neededRoles(home: Home, env: Environment): readonly Role[] {
  const inUse = pidOf(home, 'manager') === undefined ? undefined : readLine(databaseKindFile(home));
  const external = inUse ? inUse === 'external' : readSettings(home, env).databaseUrl !== undefined;
  return ROLES.filter((role) => role !== 'database' || !external);
}

export async function serviceStatus(
  env: Environment = process.env,
  timeoutMs = ANSWER_TIMEOUT_MS,
): Promise<ServiceStatus> {
  const home = resolveHome(env);
  const processes = serviceProcesses(home);
  const alive = (role: Role): boolean => processes.some((candidate) => candidate.role === role);
  const needed = neededRoles(home, env);
  const problems = needed.filter((role) => !alive(role)).map(notRunning);

  const url = alive('manager') ? readLine(home.urlFile) : undefined;
  let fullDisk = needed.includes('database') ? fullDatabaseDisk(home, 'none') : undefined;
  let manager: ManagerStatus | undefined;
  let services: readonly SchedulerStatus[] = [];
  try {
    if (url !== undefined) manager = await askManager(home, url, timeoutMs);
    else if (alive('manager')) problems.push(MANAGER_NOT_READY);
    if (manager?.database === 'up' && manager.role !== 'standby')
      ({ services } = await homeClient(env).call('services/list', {}, AbortSignal.timeout(timeoutMs)));
  } catch (error) {
    const failure = asYakanError(error);
    if (failure.code === 'database-full') fullDisk ??= failure;
    else problems.push(noAnswer(error));
  }
  const isDown = !alive('database') || manager?.database === 'down';
  if (isDown && needed.includes('database')) fullDisk ??= fullDatabaseDisk(home, 'little');
  if (fullDisk) problems.unshift(fullDisk.text);
  if (manager?.database === 'down') problems.push(DATABASE_DOWN);
  const active = manager?.role === 'standby' ? undefined : manager;
  if (active?.agentConnected === false && alive('agent')) problems.push(AGENT_NOT_CONNECTED);
  if (manager?.database !== 'up' && !needed.includes('database')) {
    await checkExternalDatabase(home, env).catch((error: unknown) => problems.push(asYakanError(error).text));
  }
  return {
    running: problems.length === 0,
    url,
    processes,
    role: manager?.role,
    runningJobs: active?.runningJobs,
    services,
    problems,
    fullDisk,
  };
}

export async function checkExternalDatabase(home: Home, env: Environment): Promise<void> {
  const { databaseUrl } = readSettings(home, env);
  if (databaseUrl !== undefined) await checkDatabase(databaseUrl);
}

export async function askManager(home: Home, url: string, timeoutMs: number): Promise<ManagerStatus> {
  return managerClient(home, url).call('manager/status', {}, AbortSignal.timeout(timeoutMs));
}

/** For the manager of this very home, whatever YAKAN_URL says. */
export function managerClient(home: Home, url: string): Client {
  return createClient(process.env, { endpoints: [{ url }], token: readToken(home.commandTokenFile), home });
}

export function notRunning(role: Role): Message {
  const name = ROLE_NAMES[role];
  return { en: `The ${name.en} is not running.`, ja: `${name.ja}が停止しています。` };
}

export function noAnswer(error: unknown): Message {
  return withCause({ en: 'The manager does not answer', ja: 'マネージャーが応答しません' }, error);
}

export const MANAGER_NOT_READY: Message = {
  en: 'The manager is starting or stopping.',
  ja: 'マネージャーは起動中または停止中です。',
};
export const DATABASE_DOWN: Message = {
  en: 'The manager cannot reach the database.',
  ja: 'マネージャーがデータベースに接続できません。',
};
const AGENT_NOT_CONNECTED: Message = {
  en: 'The agent is not connected to the manager.',
  ja: 'エージェントがマネージャーに接続していません。',
};
