import type { HttpJob, ProcessJob, ProcessTask } from '@yakan/core-model';

/** A job that is a process on an agent. */
export type ProgramJob = ProcessJob | HttpJob;

/** The part of a task that says what runs. */
export function programOf(job: ProgramJob): Pick<ProcessTask, 'platform' | 'command' | 'builtIn'> {
  if (job.kind !== 'http-job') {
    const platform = job.kind === 'pc-job' || job.kind === 'custom-pc-job' ? 'pc' : 'unix';
    return { platform, command: job.command };
  }
  const {
    kind,
    connectionFile,
    method,
    request,
    statusFile,
    headerFile,
    bodyFile,
    bodyWithHeader,
    codeMappings,
  } = job;
  return {
    platform: 'unix',
    command: { environment: [], stdout: job.stdout, stderr: job.stderr },
    builtIn: {
      kind,
      connectionFile,
      method,
      request,
      statusFile,
      headerFile,
      bodyFile,
      bodyWithHeader,
      codeMappings,
    },
  };
}
