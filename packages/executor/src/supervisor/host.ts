import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { shellQuote } from '@yakan/core-model';
import {
  bootId,
  identify,
  parseStatus,
  type ProcessIdentity,
  PS_STATUS,
} from '@yakan/system/processes/process-identity.ts';
import { STANDARD_SHELL } from '../launch/account.ts';
import { systemTool } from '../system-tool.ts';
import { supervisorShell, type CommandLine } from './shell-command.ts';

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
  return {
    bootId: bootId(),
    identify,
    parseStatus,
    envCommand: systemTool('env'),
    supervisorShell: supervisorShell(),
    ...(process.platform === 'linux' ? linuxHost() : macHost()),
  };
}

export function isAlive(host: Host, { pid, start }: ProcessIdentity): boolean {
  return host.identify(pid)?.start === start;
}

type Differences = Omit<Host, 'bootId' | 'identify' | 'parseStatus' | 'envCommand' | 'supervisorShell'>;

function linuxHost(): Differences {
  return {
    readOwnStatus: 'read -r yakan_status </proc/self/stat',
    // dash has no job control without a terminal.
    jobControl: false,
    groupLeader: [systemTool('setsid')],
    standardShellIsDash: basename(realpathSync(STANDARD_SHELL)) === 'dash',
    stampCommand: [systemTool('stat'), '-L', '-c', '%s %i %y'],
  };
}

function macHost(): Differences {
  return {
    readOwnStatus: `yakan_status=$(exec /bin/sh -c ${shellQuote(`${PS_STATUS} $PPID`)})`,
    jobControl: true,
    groupLeader: [],
    standardShellIsDash: false,
    stampCommand: [systemTool('stat'), '-L', '-f', '%z %i %Fm'],
  };
}
