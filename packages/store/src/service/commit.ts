import { type Day, formatDay, type Instant, isWithin } from '@yakan/core-model';
import type { CompiledQuery } from 'kysely';
import { hadNoEffect, isMissingValueIn } from '../connection/database-errors.ts';
import { ServiceWrites } from '../connection/service-writes.ts';
import { type Columns, Statement } from '../connection/statement.ts';
import type { AuditRecord } from '../history/audit.ts';
import { addEvents, type ArrivingEvent } from '../history/events.ts';
import { prepareLedger } from '../ledger/months.ts';
import type { LedgerCommit } from '../ledger/records.ts';
import { writeLedger } from '../ledger/write-ledger.ts';
import type { Database } from '../schema.ts';
import { ownedByAnother, type Ownership } from '../standby/ownership.ts';
import { type KeyedRequest, writeRequestKeys } from './request-keys.ts';

type Writes<Row> = ReadonlyMap<string, Row | undefined>;

/** Everything that some steps changed. A key without a row is a deletion. */
export interface Commit {
  readonly control: object;
  readonly definitions: ReadonlyMap<string, object>;
  /** Definition IDs by path. */
  readonly units: Writes<string>;
  readonly registrations: Writes<object>;
  readonly occurrenceRecords: Writes<object>;
  readonly releases: Writes<{ readonly definitionId?: string; readonly body: object }>;
  readonly runs: Writes<{
    readonly path: string;
    readonly status: string;
    readonly definitionId?: string;
    readonly body: object;
  }>;
  readonly unitRuns: readonly { readonly execId: string; readonly path: string; readonly body: object }[];
  readonly dispatches: Writes<object>;
  /** A submit job's key is also the `execId` of its output. */
  readonly queuedJobs: Writes<object>;
  readonly timers: Writes<object>;
  readonly connectorCalls: Writes<object>;
  readonly outputs: readonly { readonly attemptId: string; readonly execId: string }[];
  /** How much the attempts that have ended wrote. */
  readonly written?: readonly {
    readonly attemptId: string;
    readonly stdout: number;
    readonly stderr: number;
  }[];
  readonly sent: readonly { readonly service: string; readonly body: object }[];
  readonly received: readonly number[];
  readonly log: readonly LogRecord[];
  /** Root jobnets whose statistics start again. */
  readonly unregistered: readonly string[];
  readonly audit: readonly AuditRecord[];
  readonly ledger: LedgerCommit;
  readonly requests: readonly KeyedRequest[];
  readonly events: readonly ArrivingEvent[];
}

export interface LogRecord {
  readonly at: Instant;
  readonly occasion: string;
  readonly path?: string;
  readonly executionDay?: Day;
  /** Present for a normal end, which is counted in the unit's statistics. */
  readonly tookMs?: number;
}

/** The commit was sent and no answer came: it may have happened or not. */
export class CommitInDoubt extends Error {}

type DefinitionRow = readonly [id: string, body: object];
const DEFINITIONS_A_STATEMENT = 100;

const BODY: Columns<object> = { body: ['json', (row) => row] };

/** All or nothing. Any other failure than `CommitInDoubt` means nothing. */
export async function commit(ownership: Ownership, changes: Commit): Promise<void> {
  const { db, service, epoch } = ownership;
  await prepareLedger(ownership, changes.ledger);
  const statement = new Statement();
  const writes = new ServiceWrites(statement, service);
  const definitions = [...changes.definitions];
  const isInSteps = changes.audit.length > 0;
  writeDefinitions(writes, definitions.splice(0, isInSteps ? DEFINITIONS_A_STATEMENT : Infinity));
  // PostgreSQL runs the steps last to first, and every other writer of events waits from this one on.
  if (changes.events.length > 0) addEvents(statement, changes.events);
  writeState(writes, changes);
  writeOutputs(writes, changes);
  writeMessages(writes, changes);
  writeHistory(writes, changes);
  writeLedger(writes, changes.ledger);
  writeRequestKeys(writes, changes.requests);
  // The fence: the epoch may not be null, so another one fails the whole statement. Updating the row
  // also locks it, so a takeover waits for this commit and then sees it.
  const query = statement.endingWith(`update services
    set control = ${statement.value(JSON.stringify(changes.control), 'json')},
        epoch = case epoch when ${statement.value(epoch, 'bigint')} then epoch end
    where name = ${writes.service}`);
  try {
    await (isInSteps
      ? commitInSteps(db, withDefinitions(service, definitions, query))
      : commitAtOnce(db, query));
  } catch (error) {
    throw isMissingValueIn('services', error) ? ownedByAnother(service) : error;
  }
}

/** One round trip, for the flow of jobs. Doubt costs it nothing: agents repeat their reports, and timers are stored. */
async function commitAtOnce(db: Database, query: CompiledQuery): Promise<void> {
  try {
    await db.executeQuery(query);
  } catch (cause) {
    throw hadNoEffect(cause) ? cause : inDoubt(cause);
  }
}

/** For an operator's request, which is not safe to repeat. A connection that died unnoticed leaves it in no doubt. */
async function commitInSteps(db: Database, queries: Iterable<CompiledQuery>): Promise<void> {
  const progress = { written: false };
  try {
    await db.transaction().execute(async (tx) => {
      for (const query of queries) await tx.executeQuery(query);
      progress.written = true;
    });
  } catch (cause) {
    throw progress.written ? inDoubt(cause) : cause;
  }
}

function inDoubt(cause: unknown): CommitInDoubt {
  return new CommitInDoubt('The database did not answer the commit.', { cause });
}

/** Each statement is made only when it is due, so that a large import is never in memory as one text. */
function* withDefinitions(
  service: string,
  rows: DefinitionRow[],
  last: CompiledQuery,
): Generator<CompiledQuery> {
  while (rows.length > 0) {
    const statement = new Statement();
    writeDefinitions(new ServiceWrites(statement, service), rows.splice(0, DEFINITIONS_A_STATEMENT));
    yield statement.endingWith('select');
  }
  yield last;
}

function writeDefinitions(writes: ServiceWrites, rows: readonly DefinitionRow[]): void {
  writes.insert(
    'definitions',
    rows,
    { id: ['text', ([id]) => id], body: ['json', ([, body]) => body] },
    'on conflict do nothing',
  );
}

function writeState(writes: ServiceWrites, changes: Commit): void {
  writes.keyed(
    'units',
    'path',
    changes.units,
    { definition_id: ['text', (id) => id] },
    // A job group is rewritten for any edit below it, often unchanged.
    'updated_at = case known.definition_id when excluded.definition_id then known.updated_at else now() end',
  );
  writes.keyed('registrations', 'path', changes.registrations, BODY);
  writes.keyed('occurrence_records', 'path', changes.occurrenceRecords, BODY);
  writes.keyed('releases', 'path', changes.releases, {
    definition_id: ['text', (row) => row.definitionId],
    body: ['json', (row) => row.body],
  });
  writes.keyed('runs', 'exec_id', changes.runs, {
    path: ['text', (row) => row.path],
    status: ['text', (row) => row.status],
    definition_id: ['text', (row) => row.definitionId],
    body: ['json', (row) => row.body],
  });
  writes.insert(
    'unit_runs',
    changes.unitRuns,
    {
      exec_id: ['text', (row) => row.execId],
      path: ['text', (row) => row.path],
      body: ['json', (row) => row.body],
    },
    'on conflict (service, exec_id, path) do update set body = excluded.body',
  );
  writes.keyed('dispatches', 'attempt_id', changes.dispatches, BODY);
  writes.keyed('queued_jobs', 'key', changes.queuedJobs, BODY);
  writes.keyed('timers', 'key', changes.timers, BODY);
  writes.keyed('connector_calls', 'key', changes.connectorCalls, BODY);
}

function writeOutputs(writes: ServiceWrites, { outputs, written = [], runs, queuedJobs }: Commit): void {
  const deletedRuns = new Set([...runs, ...queuedJobs].flatMap(([execId, run]) => (run ? [] : [execId])));
  writes.insert('outputs', outputs, {
    attempt_id: ['text', (row) => row.attemptId],
    exec_id: ['text', (row) => row.execId],
    dropped: ['boolean', (row) => deletedRuns.has(row.execId)],
  });
  const { statement, service } = writes;
  if (written.length > 0) {
    const rows = statement.rows(written, {
      id: ['text', (row) => row.attemptId],
      stdout: ['bigint', (row) => row.stdout],
      stderr: ['bigint', (row) => row.stderr],
    });
    // One statement can change a row only once, and for a deleted run that is to drop it.
    statement.add(`update outputs set stdout_bytes = stdout, stderr_bytes = stderr from ${rows} as ended (id, stdout, stderr)
      where attempt_id = id and exec_id <> all(${statement.value([...deletedRuns], 'text[]')})`);
  }
  if (deletedRuns.size === 0) return;
  statement.add(`update outputs set dropped = true
    where service = ${service} and exec_id = any(${statement.value([...deletedRuns], 'text[]')})`);
}

function writeMessages({ statement }: ServiceWrites, { sent, received }: Commit): void {
  if (sent.length > 0) {
    const rows = statement.rows(sent, {
      service: ['text', (row) => row.service],
      body: ['json', (row) => row.body],
    });
    statement.add(`insert into service_messages (service, body) select * from ${rows}`);
  }
  if (received.length > 0)
    statement.add(`delete from service_messages where id = any(${statement.value(received, 'bigint[]')})`);
}

function writeHistory(writes: ServiceWrites, changes: Commit): void {
  writes.insert('scheduler_log', changes.log, {
    at: ['timestamptz', (entry) => new Date(entry.at)],
    occasion: ['text', (entry) => entry.occasion],
    path: ['text', (entry) => entry.path],
    execution_day: ['date', ({ executionDay }) => executionDay && formatDay(executionDay)],
    body: ['json', (entry) => entry],
  });
  writeStatistics(writes, changes);
  writes.insert('audit', changes.audit, {
    at: ['timestamptz', (record) => new Date(record.at)],
    user_name: ['text', (record) => record.user],
    operation: ['text', (record) => record.operation],
    target: ['text', (record) => record.target],
    details: ['json', (record) => record.details],
    scope: ['json', (record) => record.scope],
  });
}

function writeStatistics(writes: ServiceWrites, { log, unregistered }: Commit): void {
  const sums = new Map<string, { count: number; ms: number }>();
  for (const { path, tookMs } of log) {
    if (path === undefined || tookMs === undefined || unregistered.some((root) => isWithin(path, root)))
      continue;
    const { count = 0, ms = 0 } = sums.get(path) ?? {};
    sums.set(path, { count: count + 1, ms: ms + tookMs });
  }
  writes.insert(
    'unit_statistics',
    [...sums],
    {
      path: ['text', ([path]) => path],
      normal_ends: ['bigint', ([, { count }]) => count],
      total_ms: ['bigint', ([, { ms }]) => ms],
    },
    `on conflict (service, path) do update
     set normal_ends = known.normal_ends + excluded.normal_ends, total_ms = known.total_ms + excluded.total_ms`,
  );
  if (unregistered.length === 0) return;
  const { statement, service } = writes;
  // `offset 0` keeps it a range scan for each root, whatever the planner believes of the table's size.
  statement.add(`delete from unit_statistics where ctid = any(array(
    select below.ctid from unnest(${statement.value(unregistered, 'text[]')}) as root, lateral (
      select ctid from unit_statistics
      where service = ${service} and path >= root and path < root || '0'
        and (path = root or path >= root || '/')
      offset 0
    ) as below))`);
}
