import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { systemErrorCode } from '@yakan/core-model';
import { parseProcessStat } from './process-stat.ts';

/**
 * Tells a process from every other that had or will have its pid, also across a reboot.
 * `undefined` once it has ended, even if its parent has not collected it.
 */
export function birthMark(pid: number): string | undefined {
  try {
    return process.platform === 'linux' ? markFromProc(pid) : markFromPs(pid);
  } catch (error) {
    // ps fails with no code. Any other error, such as a lack of descriptors, says nothing about the process.
    if ([undefined, 'ENOENT', 'ESRCH'].includes(systemErrorCode(error))) return undefined;
    throw error;
  }
}

function markFromProc(pid: number): string | undefined {
  const stat = parseProcessStat(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  // Until its last thread is gone, a killed process still holds its port.
  if (!stat || stat.state === 'X' || (stat.state === 'Z' && stat.threads === 1)) return undefined;
  return `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').slice(0, 8)}-${stat.startTicks}`;
}

function markFromPs(pid: number): string | undefined {
  const env = { LC_ALL: 'C', TZ: 'UTC' };
  const line = execFileSync('/bin/ps', ['-o', 'state=,lstart=', '-p', String(pid)], {
    encoding: 'utf8',
    env,
  });
  const [state = 'Z', ...started] = line.trim().split(/[\s:]+/);
  return state.startsWith('Z') ? undefined : started.join('-');
}
