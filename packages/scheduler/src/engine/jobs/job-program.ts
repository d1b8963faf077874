import type { FlexibleJob, HttpJob, MailSendingJob, ProcessJob, QueueJob } from '@yakan/core-model';
import type { ProcessTask } from '@yakan/protocol/agent/protocol.ts';

/** A job that is a process on an agent. */
export type ProgramJob = ProcessJob | FlexibleJob | HttpJob | QueueJob | MailSendingJob;

/** The part of a task that says what runs. */
export function programOf(
  job: ProgramJob,
): Pick<ProcessTask, 'platform' | 'command' | 'builtIn' | 'transfers'> {
  if (job.kind === 'mail-sending-job') {
    const { kind, recipients, profile, subject, body, bodyFile, attachments, attachmentListFile } = job;
    const builtIn = { kind, recipients, profile, subject, body, bodyFile, attachments, attachmentListFile };
    return { platform: 'unix', command: { environment: [] }, builtIn };
  }
  if (job.kind !== 'http-job') {
    const platform = job.kind === 'pc-job' || job.kind === 'custom-pc-job' ? 'pc' : 'unix';
    const transfers = 'transfers' in job && job.transfers.length > 0 ? job.transfers : undefined;
    return { platform, command: job.command, transfers };
  }
  return {
    platform: 'unix',
    command: { environment: [], stdout: job.stdout, stderr: job.stderr },
    builtIn: {
      kind: job.kind,
      connectionFile: job.connectionFile,
      method: job.method,
      request: job.request,
      statusFile: job.statusFile,
      headerFile: job.headerFile,
      bodyFile: job.bodyFile,
      bodyWithHeader: job.bodyWithHeader,
      codeMappings: job.codeMappings,
    },
  };
}
