import { builtInOf, isBuiltInJob, type ProgramJob } from '@yakan/core-model';
import type { ProcessTask } from '@yakan/protocol/agent/protocol.ts';

/** The part of a task that says what runs. */
export function programOf(
  job: ProgramJob,
): Pick<ProcessTask, 'platform' | 'command' | 'builtIn' | 'transfers'> {
  if (isBuiltInJob(job)) {
    const output = 'stdout' in job ? { stdout: job.stdout, stderr: job.stderr } : {};
    return { platform: 'unix', command: { environment: [], ...output }, builtIn: builtInOf(job) };
  }
  const platform = job.kind === 'pc-job' || job.kind === 'custom-pc-job' ? 'pc' : 'unix';
  const transfers = 'transfers' in job && job.transfers.length > 0 ? job.transfers : undefined;
  return { platform, command: job.command, transfers };
}
