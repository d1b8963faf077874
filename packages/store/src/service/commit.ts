import { type Day, formatDay, type Instant } from '@yakan/core-model';
import { sql } from 'kysely';
import type { AuditRecord } from '../history/audit.ts';
import { type ArrivingEvent, insertEvents } from '../history/events.ts';
import { atOrBelow } from '../history/unit-paths.ts';
import { stampChangedUnits } from '../history/unit-updates.ts';
import type { Database } from '../schema.ts';
import { ownedByAnother, type Ownership } from './ownership.ts';
import { type Columns, insertRows, writeKeyed } from './row-batches.ts';

type Writes<Row> = ReadonlyMap<string, Row | undefined>;

/** Everything that some steps changed. A key without a row is a deletion. */
export interface Commit {
  readonly control: object;
  readonly definitions: ReadonlyMap<string, object>;
  /** Definition IDs by path. */
  readonly units: Writes<string>;
  readonly registrations: Writes<object>;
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
  readonly sent: readonly { readonly service: string; readonly body: object }[];
  readonly received: readonly number[];
  readonly log: readonly LogRecord[];
  /** Root jobnets whose statistics start again. */
  readonly unregistered: readonly string[];
  readonly audit: readonly AuditRecord[];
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

const BODY: Columns<object> = { body: ['json', (row) => row] };

/** All or nothing. Any other failure than `CommitInDoubt` means nothing. */
export async function commit(ownership: Ownership, changes: Commit): Promise<void> {
  const progress = { written: false };
  try {
    await ownership.db.transaction().execute(async (tx) => {
      await fence(tx, ownership, changes.control);
      await writeState(tx, ownership.service, changes);
      await writeHistory(tx, ownership.service, changes);
      await insertEvents(tx, changes.events);
      progress.written = true;
    });
  } catch (cause) {
    throw progress.written ? new CommitInDoubt('The database did not answer the commit.', { cause }) : cause;
  }
}

/** Updating the row also locks it, so a takeover waits for this commit and then sees it. */
async function fence(tx: Database, { service, epoch }: Ownership, control: object): Promise<void> {
  const { numUpdatedRows } = await tx
    .updateTable('services')
    .set({ control: JSON.stringify(control) })
    .where('name', '=', service)
    .where('epoch', '=', epoch)
    .executeTakeFirst();
  if (numUpdatedRows === 0n) throw ownedByAnother(service);
}

async function writeState(tx: Database, service: string, changes: Commit): Promise<void> {
  const { definitions, unitRuns, outputs, runs, sent, received } = changes;
  if (definitions.size > 0) {
    const rows = insertRows('definitions', service, [...definitions], {
      id: ['text', ([id]) => id],
      body: ['json', ([, body]) => body],
    });
    await sql`${rows} on conflict do nothing`.execute(tx);
  }
  await stampChangedUnits(tx, service, changes.units);
  await writeKeyed(tx, 'units', service, 'path', changes.units, { definition_id: ['text', (id) => id] });
  await writeKeyed(tx, 'registrations', service, 'path', changes.registrations, BODY);
  await writeKeyed(tx, 'releases', service, 'path', changes.releases, {
    definition_id: ['text', (row) => row.definitionId],
    body: ['json', (row) => row.body],
  });
  await writeKeyed(tx, 'runs', service, 'exec_id', runs, {
    path: ['text', (row) => row.path],
    status: ['text', (row) => row.status],
    definition_id: ['text', (row) => row.definitionId],
    body: ['json', (row) => row.body],
  });
  if (unitRuns.length > 0) {
    const rows = insertRows('unit_runs', service, unitRuns, {
      exec_id: ['text', (row) => row.execId],
      path: ['text', (row) => row.path],
      body: ['json', (row) => row.body],
    });
    await sql`${rows} on conflict (service, exec_id, path) do update set body = excluded.body`.execute(tx);
  }
  await writeKeyed(tx, 'dispatches', service, 'attempt_id', changes.dispatches, BODY);
  await writeKeyed(tx, 'queued_jobs', service, 'key', changes.queuedJobs, BODY);
  await writeKeyed(tx, 'timers', service, 'key', changes.timers, BODY);
  await writeKeyed(tx, 'connector_calls', service, 'key', changes.connectorCalls, BODY);

  if (outputs.length > 0) {
    await insertRows('outputs', service, outputs, {
      attempt_id: ['text', (row) => row.attemptId],
      exec_id: ['text', (row) => row.execId],
    }).execute(tx);
  }
  const deletedRuns = [...runs, ...changes.queuedJobs].flatMap(([execId, run]) => (run ? [] : [execId]));
  if (deletedRuns.length > 0) {
    await sql`update outputs set dropped = true where service = ${service} and exec_id = any(${deletedRuns})`.execute(
      tx,
    );
  }
  for (const message of sent) {
    await tx
      .insertInto('service_messages')
      .values({ service: message.service, body: JSON.stringify(message.body) })
      .execute();
  }
  if (received.length > 0) await sql`delete from service_messages where id = any(${received})`.execute(tx);
}

async function writeHistory(
  tx: Database,
  service: string,
  { log, unregistered, audit }: Commit,
): Promise<void> {
  if (log.length > 0) {
    await insertRows('scheduler_log', service, log, {
      at: ['timestamptz', (entry) => new Date(entry.at)],
      occasion: ['text', (entry) => entry.occasion],
      path: ['text', (entry) => entry.path],
      execution_day: ['date', ({ executionDay }) => executionDay && formatDay(executionDay)],
      body: ['json', (entry) => entry],
    }).execute(tx);
  }
  const normalEnds = log.filter(({ tookMs }) => tookMs !== undefined);
  if (normalEnds.length > 0) {
    await sql`
      insert into unit_statistics as known (service, path, normal_ends, total_ms)
      select ${service}, path, count(*), sum(took)
      from unnest(${normalEnds.map(({ path }) => path)}::text[], ${normalEnds.map(({ tookMs }) => tookMs)}::bigint[]) as ends (path, took)
      group by path
      on conflict (service, path) do update
      set normal_ends = known.normal_ends + excluded.normal_ends, total_ms = known.total_ms + excluded.total_ms`.execute(
      tx,
    );
  }
  for (const path of unregistered) {
    await tx
      .deleteFrom('unit_statistics')
      .where('service', '=', service)
      .where(atOrBelow('path', path))
      .execute();
  }
  if (audit.length > 0) {
    await insertRows('audit', service, audit, {
      at: ['timestamptz', (record) => new Date(record.at)],
      user_name: ['text', (record) => record.user],
      operation: ['text', (record) => record.operation],
      target: ['text', (record) => record.target],
      details: ['json', (record) => record.details],
    }).execute(tx);
  }
}
