import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { systemErrorCode } from '@yakan/core-model';

/** Within one boot, this names a process for good, though its ID is used again. */
export interface ProcessIdentity {
  readonly pid: number;
  readonly start: string;
}

const isLinux = (): boolean => process.platform === 'linux';

/** Followed by a pid, it prints the status of a process where there is no /proc. */
export const PS_STATUS = 'LC_ALL=C TZ=UTC exec /bin/ps -o pid= -o state= -o lstart= -p';

/** `undefined` once the process has ended, even if its parent has not collected it. */
export function identify(pid: number): ProcessIdentity | undefined {
  try {
    return parseStatus(
      isLinux()
        ? readFileSync(`/proc/${pid}/stat`, 'utf8')
        : execFileSync('/bin/sh', ['-c', `${PS_STATUS} ${pid}`], { encoding: 'utf8' }),
    );
  } catch (error) {
    // ps fails with no code, and a hidden process is another user's, who has reused the pid.
    if ([undefined, 'ENOENT', 'ESRCH', 'EACCES', 'EPERM'].includes(systemErrorCode(error))) return undefined;
    // Any other error, such as a lack of descriptors, says nothing about the process.
    throw error;
  }
}

/** Reads `/proc/PID/stat` on Linux, and elsewhere what `PS_STATUS` prints. */
export function parseStatus(line: string): ProcessIdentity | undefined {
  const pid = parseInt(line, 10);
  if (!isLinux()) {
    const [, state = 'Z', ...start] = line.trim().split(/\s+/);
    return state.startsWith('Z') ? undefined : { pid, start: start.join(' ') };
  }
  // The fields follow the program's name, which may itself hold spaces and brackets.
  const fields = line.slice(line.lastIndexOf(')') + 2).split(' ');
  const [state, threads, start] = [fields[0], Number(fields[17]), fields[19]];
  // Until its last thread is gone, a process still holds its files and ports.
  const hasEnded = state === 'X' || (state === 'Z' && threads <= 1);
  return start === undefined || hasEnded ? undefined : { pid, start };
}

export function bootId(): string {
  const id = isLinux()
    ? readFileSync('/proc/sys/kernel/random/boot_id', 'utf8')
    : execFileSync('/usr/sbin/sysctl', ['-n', 'kern.bootsessionuuid'], { encoding: 'utf8' });
  return id.trim();
}

/** The identity as part of a file name, which holds across a reboot too. ps gives a date, which needs no boot ID. */
export function birthMark(pid: number): string | undefined {
  const start = identify(pid)?.start;
  return start && (isLinux() ? `${bootId().slice(0, 8)}-${start}` : start.replace(/[ :]/g, '-'));
}
