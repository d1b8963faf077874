import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

const TICK_MS = 1000 / Number(execFileSync('getconf', ['CLK_TCK']));

export async function processesOf({ run }) {
  return JSON.parse(await run('yakan', ['status', '--json'])).processes.map(({ pid }) => pid);
}

/** The processor time of these processes and their children, living or ended. */
export function cpuMs(pids) {
  return processTimes()
    .filter(({ pid, parent }) => pids.includes(pid) || pids.includes(parent))
    .reduce((sum, { ownMs, endedChildrenMs }) => sum + ownMs + endedChildrenMs, 0);
}

/** For every process of the machine. */
export function processTimes() {
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => {
      const fields = statOf(pid);
      const ms = (at) => (fields[at] + fields[at + 1]) * TICK_MS;
      return { pid: Number(pid), parent: fields[1], ownMs: ms(11), endedChildrenMs: ms(13) };
    })
    .filter(({ parent }) => parent !== undefined);
}

/** The fields of /proc/PID/stat that follow the program's name, or none if the process has gone. */
function statOf(pid) {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    return stat
      .slice(stat.lastIndexOf(')') + 2)
      .split(' ')
      .map(Number);
  } catch {
    return [];
  }
}
