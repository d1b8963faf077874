import { readFileSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { shellQuote, systemErrorCode } from '@yakan/core-model';
import { parseProcessStat } from '@yakan/system/processes/process-stat.ts';
import { execaSync } from 'execa';
import { STANDARD_SHELL } from '../launch/account.ts';
import { systemTool } from '../system-tool.ts';
import { supervisorShell, type CommandLine } from './shell-command.ts';

/** Within one boot, this names a process for good, though its ID is used again. */
export interface ProcessIdentity {
  readonly pid: number;
  readonly start: string;
}

/** Everything that differs between Linux and macOS. */
export interface Host {
  readonly bootId: string;
  /** Undefined for a process that has ended, also one that is not reaped yet. */
  identify(pid: number): ProcessIdentity | undefined;
  /** Shell code that puts the status of the subshell running it into `yakan_status`. */
  readonly readOwnStatus: string;
  parseStatus(status: string): ProcessIdentity | undefined;
  /** A shell option for the supervisor and words before the job's: one or the other makes its process group. */
  readonly jobControl: boolean;
  readonly groupLeader: readonly string[];
  readonly standardShellIsDash: boolean;
  /** The command that prints a file's stamp: size, inode and modification time. */
  readonly stampCommand: readonly string[];
  readonly envCommand: string;
  readonly supervisorShell: CommandLine;
}

export function currentHost(): Host {
  return process.platform === 'linux' ? linuxHost() : macHost();
}

export function isAlive(host: Host, { pid, start }: ProcessIdentity): boolean {
  return host.identify(pid)?.start === start;
}

function linuxHost(): Host {
  function parseStatus(status: string): ProcessIdentity | undefined {
    const stat = parseProcessStat(status);
    return stat && stat.state !== 'Z' ? { pid: stat.pid, start: stat.startTicks } : undefined;
  }

  return {
    bootId: readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim(),
    identify(pid) {
      try {
        return parseStatus(readFileSync(`/proc/${pid}/stat`, 'utf8'));
      } catch (error) {
        // Any other error, such as running out of descriptors, says nothing about the process.
        if (['ENOENT', 'ESRCH', 'EACCES', 'EPERM'].includes(systemErrorCode(error) ?? '')) return undefined;
        throw error;
      }
    },
    readOwnStatus: 'read -r yakan_status </proc/self/stat',
    parseStatus,
    // dash has no job control without a terminal.
    jobControl: false,
    groupLeader: [systemTool('setsid')],
    standardShellIsDash: basename(realpathSync(STANDARD_SHELL)) === 'dash',
    stampCommand: [systemTool('stat'), '-L', '-c', '%s %i %y'],
    envCommand: systemTool('env'),
    supervisorShell: supervisorShell(),
  };
}

function macHost(): Host {
  const status = `LC_ALL=C TZ=UTC exec ${systemTool('ps')} -o pid= -o state= -o lstart= -p`;

  function parseStatus(line: string): ProcessIdentity | undefined {
    const [pid, state, ...start] = line.trim().split(/\s+/);
    return state === undefined || state.startsWith('Z')
      ? undefined
      : { pid: Number(pid), start: start.join(' ') };
  }

  return {
    bootId: execaSync(systemTool('sysctl'), ['-n', 'kern.bootsessionuuid']).stdout,
    identify: (pid) =>
      parseStatus(execaSync('/bin/sh', ['-c', `${status} ${pid}`], { reject: false }).stdout),
    readOwnStatus: `yakan_status=$(exec /bin/sh -c ${shellQuote(`${status} $PPID`)})`,
    parseStatus,
    jobControl: true,
    groupLeader: [],
    standardShellIsDash: false,
    stampCommand: [systemTool('stat'), '-L', '-f', '%z %i %Fm'],
    envCommand: systemTool('env'),
    supervisorShell: supervisorShell(),
  };
}
