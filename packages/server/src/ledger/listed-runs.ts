import {
  formatDay,
  formatInstant,
  grouped,
  type Instant,
  type Status,
  type UnitPath,
} from '@yakan/core-model';
import type { Delay, ExecId, Standing } from '@yakan/scheduler';
import type { LedgerAttempt, LedgerChange, LedgerKey, LedgerRows, LedgerRun } from '@yakan/store';
import { delaysOf } from './recall.ts';

// Users' scripts read these forms: members may be added, and are never removed or renamed.

export interface ListedLedgerChange {
  readonly at: string;
  readonly user: string;
  /** Such as `rerun`, `change-status`, `change-plan`, `kill`, `interrupt` or `cancel`. */
  readonly kind: string;
  readonly path: UnitPath;
  readonly statusBefore: Status | null;
  readonly statusAfter: Status | null;
  readonly details: object;
}

export interface ListedAttempt extends Standing {
  readonly number: number;
  readonly agent: string | null;
  readonly host: string | null;
  readonly submittedAt: string | null;
}

export interface ListedLedgerJob extends Standing {
  readonly path: UnitPath;
  readonly delays: readonly Delay[];
  readonly changedByOperator: boolean;
  /** An operator gave it its status, in place of `from`. */
  readonly relabelled: { readonly from: Status; readonly user: string | null } | null;
  /** An operator took it out of the run. */
  readonly leftOut: boolean;
  readonly attempts: readonly ListedAttempt[];
}

export interface ListedLedgerRun extends Omit<Standing, 'code'> {
  readonly path: UnitPath;
  readonly execId: ExecId;
  readonly executionDate: string;
  readonly scheduledAt: string | null;
  readonly registeredBy: string | null;
  readonly delays: readonly Delay[];
  readonly reruns: number;
  readonly changedByOperator: boolean;
  /** Oldest first. */
  readonly changes: readonly ListedLedgerChange[];
  /** Only if asked for: the jobs that have ended, in the order in which they started. */
  readonly jobs?: readonly ListedLedgerJob[];
}

type Contents = Pick<LedgerRows, 'units' | 'attempts'>;
type Outcome = Pick<LedgerAttempt, 'status' | 'code' | 'startedAt' | 'endedAt' | 'reason'>;

export function listedRuns(
  runs: readonly LedgerRun[],
  changes: readonly LedgerChange[],
  contents: Contents | undefined,
  zone: string,
): ListedLedgerRun[] {
  const time = (at: Instant | undefined): string | null =>
    at === undefined ? null : formatInstant(at, zone);
  const standing = ({ status, code, startedAt, endedAt, reason }: Outcome): Standing => ({
    status,
    code: code ?? null,
    startedAt: time(startedAt),
    endedAt: time(endedAt),
    reason: reason ?? null,
  });
  const keyOf = ({ execId, path }: LedgerKey): string => execId + path;
  const changesOf = grouped(changes.map((change) => [change.execId, change]));
  const changedUnits = new Set(changes.map(keyOf));
  const attemptsOf = grouped(contents?.attempts.map((attempt) => [keyOf(attempt), attempt]) ?? []);
  const jobs = contents?.units.filter(({ isJobnet }) => !isJobnet);
  const jobsOf = grouped(jobs?.map((job) => [job.execId, job]) ?? []);

  return runs.map((run) => {
    const own = changesOf.get(run.execId) ?? [];
    return {
      path: run.path,
      execId: run.execId,
      executionDate: formatDay(run.executionDay),
      scheduledAt: time(run.scheduledAt),
      startedAt: time(run.startedAt),
      endedAt: time(run.endedAt),
      status: run.status,
      reruns: own.filter(({ kind }) => kind === 'rerun').length,
      changedByOperator: own.length > 0,
      reason: run.reason ?? null,
      registeredBy: run.registeredBy ?? null,
      delays: delaysOf(run),
      changes: own.map(({ at, user, kind, path, statusBefore = null, statusAfter = null, details }) => ({
        at: formatInstant(at, zone),
        user,
        kind,
        path,
        statusBefore,
        statusAfter,
        details,
      })),
      jobs:
        jobs &&
        (jobsOf.get(run.execId) ?? []).map((job) => ({
          path: job.path,
          ...standing(job),
          delays: delaysOf(job),
          changedByOperator: changedUnits.has(keyOf(job)) || job.relabelledFrom !== undefined || job.leftOut,
          relabelled: job.relabelledFrom
            ? { from: job.relabelledFrom, user: job.relabelledBy ?? null }
            : null,
          leftOut: job.leftOut,
          attempts: (attemptsOf.get(keyOf(job)) ?? []).map((attempt) => ({
            number: attempt.number,
            agent: attempt.agent ?? null,
            host: attempt.host ?? null,
            submittedAt: time(attempt.submittedAt),
            ...standing(attempt),
          })),
        })),
    };
  });
}
