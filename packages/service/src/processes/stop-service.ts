import { existsSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND_MS, systemErrorCode } from '@yakan/core-model';
import { readLine } from '@yakan/system/files/state-files.ts';
import { type LockHolder, lockHolders, isAlive, withLock } from '@yakan/system/locks/lock.ts';
import { stopEmbeddedDatabase } from '../database/embedded-database.ts';
import { type Environment, type Home, resolveHome } from '../home/home.ts';
import { CONTROL_LOCK, type Role, ROLES, SERVE_LOCK } from '../home/roles.ts';
import { askManager, serviceProcesses } from './service-status.ts';

export interface StopResult {
  /** Empty when nothing was running. */
  readonly stopped: readonly Role[];
  /** They go on, and are adopted at the next start. Known only from a manager that answered. */
  readonly runningJobs: number | undefined;
}

/** A kill after this loses nothing: what matters is in the database or the spool. */
const STOP_GRACE_MS = 20 * SECOND_MS;
/** `yakan serve` has its own three processes to stop. */
const SERVE_GRACE_MS = 120 * SECOND_MS;
const COUNT_TIMEOUT_MS = 3 * SECOND_MS;

export async function stopService(env: Environment = process.env): Promise<StopResult> {
  const home = resolveHome(env);
  const stopped = serviceProcesses(home).map(({ role }) => role);
  const runningJobs = stopped.includes('manager') ? await countRunningJobs(home) : undefined;
  if (existsSync(home.runDir)) {
    // It would restart whatever is stopped under it.
    const supervisors = lockHolders(home.runDir, SERVE_LOCK).filter(({ pid }) => pid !== process.pid);
    for (const supervisor of supervisors) await terminate(supervisor, SERVE_GRACE_MS);
    await withLock(home.runDir, CONTROL_LOCK, () => stopRoles(home, ROLES));
    rmSync(home.otherManagersFile, { force: true });
  }
  return { stopped, runningJobs };
}

async function countRunningJobs(home: Home): Promise<number | undefined> {
  const url = readLine(home.urlFile);
  if (url === undefined) return undefined;
  const status = await askManager(home, url, COUNT_TIMEOUT_MS).catch(() => undefined);
  return status?.role === 'standby' ? undefined : status?.runningJobs;
}

/** For the holder of the control lock. The agent goes first, so that its last reports still find a manager. */
export async function stopRoles(home: Home, roles: readonly Role[]): Promise<void> {
  for (const role of ROLES.toReversed().filter((candidate) => roles.includes(candidate))) {
    if (role === 'database') await stopEmbeddedDatabase(home.databaseDir);
    else for (const holder of lockHolders(home.runDir, role)) await terminate(holder, STOP_GRACE_MS);
    if (role === 'manager') rmSync(home.urlFile, { force: true });
  }
}

async function terminate(holder: LockHolder, graceMs: number): Promise<void> {
  const deadline = performance.now() + graceMs;
  signal(holder, 'SIGTERM');
  signal(holder, 'SIGCONT');
  while (isAlive(holder)) {
    if (performance.now() > deadline) signal(holder, 'SIGKILL');
    await sleep(10);
  }
  rmSync(holder.file, { force: true });
}

function signal(holder: LockHolder, name: NodeJS.Signals): void {
  try {
    if (isAlive(holder)) process.kill(holder.pid, name);
  } catch (error) {
    if (systemErrorCode(error) !== 'ESRCH') throw error;
  }
}
