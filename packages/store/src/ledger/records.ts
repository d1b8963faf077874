import type { Day, Instant, Message, Status, UnitPath } from '@yakan/core-model';

/** A unit within one run. */
export interface LedgerKey {
  readonly executionDay: Day;
  readonly execId: string;
  readonly path: UnitPath;
}

/** What was planned for a root jobnet or a unit below it, and what came of that. */
export interface LedgerResult extends LedgerKey {
  readonly status: Status;
  readonly reason?: Message;
  readonly scheduledAt?: Instant;
  readonly startDeadline?: Instant;
  readonly endDeadline?: Instant;
  readonly startDelayed: boolean;
  readonly endDelayed: boolean;
  readonly startedAt?: Instant;
  readonly rerunAt?: Instant;
  readonly endedAt?: Instant;
  /** Only of a first try that ended well by itself, since no other says how long the work takes. */
  readonly cleanMs?: number;
}

export interface LedgerRun extends LedgerResult {
  readonly method?: string;
  readonly registeredBy?: string;
  readonly registeredAt?: Instant;
  /** The time that the rules gave. An operator's move changes only `scheduledAt`. */
  readonly occurrenceAt?: Instant;
  readonly conditionRole?: 'monitoring' | 'triggered';
  /** Absent for a run from before the ledger. */
  readonly resourceGroups?: readonly string[];
  readonly unitCount: number;
  /** It was deleted before it had ended. */
  readonly erased: boolean;
}

export interface LedgerUnit extends LedgerResult {
  readonly isJobnet: boolean;
  /** An operator gave it its status, in place of this one. */
  readonly relabelledFrom?: Status;
  readonly relabelledBy?: string;
  readonly leftOut: boolean;
  readonly code?: number;
}

export interface LedgerAttempt extends LedgerKey {
  /** From 1, through retries and reruns. */
  readonly number: number;
  readonly attemptId?: string;
  readonly jobNumber?: number;
  readonly agent?: string;
  readonly host?: string;
  readonly submittedAt?: Instant;
  readonly startedAt?: Instant;
  readonly endedAt?: Instant;
  readonly status: Status;
  readonly code?: number;
  readonly reason?: Message;
}

export interface LedgerChange extends LedgerKey {
  /** The place of a temporary change in its unit's list, so that it is written once. */
  readonly planIndex?: number;
  readonly at: Instant;
  readonly user: string;
  readonly kind: string;
  readonly statusBefore?: Status;
  readonly statusAfter?: Status;
  readonly details: object;
}

export interface LedgerRows {
  readonly runs: readonly LedgerRun[];
  readonly units: readonly LedgerUnit[];
  readonly attempts: readonly LedgerAttempt[];
  readonly changes: readonly LedgerChange[];
}

export interface LedgerCommit extends LedgerRows {
  /** Jobs whose results have moved to another name. */
  readonly renamed: readonly LedgerKey[];
}

type ColumnType = 'text' | 'json' | 'bigint' | 'boolean' | 'timestamptz' | 'date';

/** The column of each member, for writing and for reading. */
export interface LedgerTable<Row> {
  readonly name: `ledger_${keyof LedgerRows}`;
  readonly columns: { readonly [Member in keyof Row]-?: readonly [name: string, type: ColumnType] };
}

const KEY: LedgerTable<LedgerKey>['columns'] = {
  executionDay: ['execution_date', 'date'],
  execId: ['exec_id', 'text'],
  path: ['path', 'text'],
};

const OUTCOME = {
  status: ['status', 'text'],
  reason: ['reason', 'json'],
  startedAt: ['started_at', 'timestamptz'],
  endedAt: ['ended_at', 'timestamptz'],
} as const;

const RESULT: LedgerTable<LedgerResult>['columns'] = {
  ...KEY,
  ...OUTCOME,
  scheduledAt: ['scheduled_at', 'timestamptz'],
  startDeadline: ['start_deadline', 'timestamptz'],
  endDeadline: ['end_deadline', 'timestamptz'],
  startDelayed: ['start_delayed', 'boolean'],
  endDelayed: ['end_delayed', 'boolean'],
  rerunAt: ['rerun_at', 'timestamptz'],
  cleanMs: ['clean_ms', 'bigint'],
};

export const RUNS: LedgerTable<LedgerRun> = {
  name: 'ledger_runs',
  columns: {
    ...RESULT,
    method: ['method', 'text'],
    registeredBy: ['registered_by', 'text'],
    registeredAt: ['registered_at', 'timestamptz'],
    occurrenceAt: ['occurrence_at', 'timestamptz'],
    conditionRole: ['condition_role', 'text'],
    resourceGroups: ['resource_groups', 'json'],
    unitCount: ['unit_count', 'bigint'],
    erased: ['erased', 'boolean'],
  },
};

export const UNITS: LedgerTable<LedgerUnit> = {
  name: 'ledger_units',
  columns: {
    ...RESULT,
    isJobnet: ['is_jobnet', 'boolean'],
    code: ['code', 'bigint'],
    relabelledFrom: ['relabelled_from', 'text'],
    relabelledBy: ['relabelled_by', 'text'],
    leftOut: ['left_out', 'boolean'],
  },
};

export const ATTEMPTS: LedgerTable<LedgerAttempt> = {
  name: 'ledger_attempts',
  columns: {
    ...KEY,
    ...OUTCOME,
    number: ['number', 'bigint'],
    attemptId: ['attempt_id', 'text'],
    jobNumber: ['job_number', 'bigint'],
    agent: ['agent', 'text'],
    host: ['host', 'text'],
    submittedAt: ['submitted_at', 'timestamptz'],
    code: ['code', 'bigint'],
  },
};

export const CHANGES: LedgerTable<LedgerChange> = {
  name: 'ledger_changes',
  columns: {
    ...KEY,
    planIndex: ['plan_index', 'bigint'],
    at: ['at', 'timestamptz'],
    user: ['user_name', 'text'],
    kind: ['kind', 'text'],
    statusBefore: ['status_before', 'text'],
    statusAfter: ['status_after', 'text'],
    details: ['details', 'json'],
  },
};

/** Each member with its column's name and type. */
export function columnsOf<Row>({ columns }: LedgerTable<Row>): [keyof Row & string, string, ColumnType][] {
  return (Object.keys(columns) as (keyof Row & string)[]).map((member) => [member, ...columns[member]]);
}
