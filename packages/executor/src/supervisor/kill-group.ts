import { setTimeout } from 'node:timers/promises';
import { SECOND_MS, systemErrorCode } from '@yakan/core-model';
import type { ProcessIdentity } from '@yakan/system/processes/process-identity.ts';
import type { Host } from './host.ts';

const TERM_GRACE_MS = 5 * SECOND_MS;
const GRACE_CHECK_MS = 20;

/** Kills the process group of a leader that the caller has just seen alive. */
export async function killGroup(host: Host, leader: ProcessIdentity, termFirst: boolean): Promise<void> {
  if (termFirst) {
    signalJob(leader.pid, 'SIGTERM');
    // The grace is for the whole group: the job's shell often dies at once while its child cleans up.
    const deadline = performance.now() + TERM_GRACE_MS;
    while (performance.now() < deadline) {
      await setTimeout(GRACE_CHECK_MS);
      if (!groupRemains(host, leader)) return;
    }
  }
  signalJob(leader.pid, 'SIGKILL');
}

/** The system gives a group's ID to no new process while the group has a member. */
function groupRemains(host: Host, leader: ProcessIdentity): boolean {
  const holder = host.identify(leader.pid);
  return holder === undefined ? send(-leader.pid, 0) : holder.start === leader.start;
}

function signalJob(pid: number, signal: NodeJS.Signals): void {
  if (send(-pid, signal)) return;
  // The process has not made its group yet, or is making it just now.
  send(pid, signal);
  send(-pid, signal);
}

function send(target: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(target, signal);
  } catch (error) {
    if (systemErrorCode(error) === 'ESRCH') return false;
    throw error;
  }
}
