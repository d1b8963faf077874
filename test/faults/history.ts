/** What happened in a trial, from three sides: what the users asked, what the jobs did, and what Yakan says. */
export interface History {
  readonly entries: readonly Entry[];
  /** The times at which the planned jobnets were due. */
  readonly due: readonly number[];
  /** In the order in which the jobs appended them. */
  readonly marks: readonly Mark[];
  readonly runs: readonly RecordedRun[];
  /** The jobs whose supervisors a reboot took before they had written an exit code. */
  readonly losses: readonly Loss[];
}

/** One `ajsentry -n`, known by the value of a macro variable. It is never repeated. */
export interface Entry {
  readonly id: string;
  /** Absent if it was not acknowledged, and so may have been carried out or not. */
  execId?: string;
}

export type Mark = {
  readonly execId: string;
  readonly entry: string;
  readonly job: JobName;
  readonly pid: number;
} & ({ readonly kind: 'start' } | { readonly kind: 'end'; readonly code: number });

export interface RecordedRun {
  readonly execId: string;
  /** `PLANNED` for a run of the schedule. */
  readonly entry: string;
  readonly status: string;
  readonly scheduledAt: number;
  readonly startedAt: number | undefined;
  readonly jobs: Readonly<Record<JobName, RecordedJob>>;
}

export interface RecordedJob {
  readonly status: string;
  readonly code: number | null;
  readonly attempts: number;
  readonly reason?: string;
}

export interface Loss {
  readonly execId: string;
  /** Absent if the supervisor had not forked yet. */
  readonly pid?: number;
}

export const PLANNED = 'planned';

/** Every jobnet is this diamond: each job, with its predecessors. */
export const FLOW = { a: [], b: ['a'], c: ['a'], d: ['b', 'c'] } as const;
export type JobName = keyof typeof FLOW;
export const JOB_NAMES = Object.keys(FLOW) as JobName[];

/** A higher code is abnormal, and a lower one but 0 a warning. */
export const HIGHEST_WARNING = 94;

/** Each line is `start|end EXEC-ID ENTRY JOB PID [CODE]`. */
export function parseMarks(text: string): Mark[] {
  return text
    .split('\n')
    .slice(0, -1)
    .map((line) => {
      const [kind, execId, entry, job, pid, code] = line.split(' ');
      const who = { execId, entry, job: job as JobName, pid: Number(pid) };
      return kind === 'start' ? { kind, ...who } : { kind: 'end', ...who, code: Number(code) };
    });
}
