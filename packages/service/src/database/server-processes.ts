/**
 * Finds the processes of one data folder. A pid alone proves nothing, since it may have been reused.
 * So the server is given a cluster name that belongs to the folder, which PostgreSQL shows in the
 * command line of each of its processes. A process that has died shows none.
 */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { execaSync } from 'execa';
import { systemErrorCode } from '@yakan/core-model';

export interface Postmaster {
  readonly pid: number;
  readonly state: 'starting' | 'ready' | 'stopping';
}

export const LOCK_FILE = 'postmaster.pid';

/** Follows the folder when the home is renamed, and differs for a copy. */
export function clusterName(dataDir: string): string {
  const { dev, ino } = statSync(dataDir, { bigint: true });
  return `yakan-${dev}-${ino}`;
}

export function findPostmaster(dataDir: string): Postmaster | undefined {
  let lines: string[];
  try {
    lines = readFileSync(join(dataDir, LOCK_FILE), 'utf8').split('\n');
  } catch (error) {
    if (systemErrorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
  const pid = Number(lines[0]);
  if (!(pid > 0) || serverProcesses(dataDir, [pid]).length === 0) return undefined;
  const state = lines[7]?.trim();
  return { pid, state: state === 'ready' || state === 'stopping' ? state : 'starting' };
}

/** The postmaster and its children, who may outlive it. */
export function serverProcesses(dataDir: string, among?: readonly number[]): number[] {
  const name = clusterName(dataDir);
  const ours = new RegExp(`^postgres: ${name}: |/postgres -c cluster_name=${name} `);
  const owner = statSync(dataDir).uid;
  return (process.platform === 'linux' ? processesFromProc(among) : processesFromPs())
    .filter(({ pid, uid, command }) => uid === owner && ours.test(command) && (among?.includes(pid) ?? true))
    .map(({ pid }) => pid);
}

interface ListedProcess {
  readonly pid: number;
  readonly uid: number;
  readonly command: string;
}

function processesFromProc(pids: readonly number[] = readdirSync('/proc').map(Number)): ListedProcess[] {
  return pids.filter(Number.isInteger).flatMap((pid) => {
    try {
      const command = readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ');
      return [{ pid, uid: statSync(`/proc/${pid}`).uid, command }];
    } catch (error) {
      // It has just ended, or is hidden because it is another user's.
      if (['ENOENT', 'ESRCH', 'EACCES', 'EPERM'].includes(systemErrorCode(error) ?? '')) return [];
      throw error;
    }
  });
}

function processesFromPs(): ListedProcess[] {
  return execaSync('ps', ['-axww', '-o', 'pid=,uid=,command='], { lines: true }).stdout.map((line) => {
    const [pid, uid, ...words] = line.trim().split(/\s+/);
    return { pid: Number(pid), uid: Number(uid), command: words.join(' ') };
  });
}

export function signalProcess(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch (error) {
    if (systemErrorCode(error) !== 'ESRCH') throw error;
  }
}
