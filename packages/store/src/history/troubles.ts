import type { Instant } from '@yakan/core-model';
import { sql } from 'kysely';
import type { Database } from '../schema.ts';

export interface TroubleRow {
  readonly service: string;
  readonly kind: string;
  readonly key: string;
  readonly body: unknown;
}

const ROWS_AT_ONCE = 1000;

export function loadTroubles(db: Database, services: readonly string[]): Promise<TroubleRow[]> {
  return db.selectFrom('troubles').selectAll().where('service', 'in', services).execute();
}

export async function insertTroubles(tx: Database, rows: readonly TroubleRow[]): Promise<void> {
  const values = rows.map((row) => ({ ...row, body: JSON.stringify(row.body) }));
  for (let from = 0; from < values.length; from += ROWS_AT_ONCE)
    await tx
      .insertInto('troubles')
      .values(values.slice(from, from + ROWS_AT_ONCE))
      .execute();
}

export async function deleteTroubles(tx: Database, rows: readonly TroubleRow[]): Promise<void> {
  if (rows.length === 0) return;
  const column = (name: 'service' | 'kind' | 'key'): string[] => rows.map((row) => row[name]);
  await sql`
    delete from troubles where (service, kind, key) in
      (select * from unnest(${column('service')}::text[], ${column('kind')}::text[], ${column('key')}::text[]))`.execute(
    tx,
  );
}

/** The engine's log entries for the start conditions whose monitoring has ended since then, oldest first. */
export async function endedMonitorings(db: Database, service: string, from: Instant): Promise<unknown[]> {
  const { rows } = await sql<{ body: unknown }>`
    select body from scheduler_log
    where occasion = 'monitoring-ended' and at >= ${new Date(from)} and service = ${service}
    order by at`.execute(db);
  return rows.map(({ body }) => body);
}
