import { type Day, formatDay } from '@yakan/core-model';
import { sql } from 'kysely';
import type { Database } from '../schema.ts';
import type { Ownership } from '../standby/ownership.ts';
import { ATTEMPTS, CHANGES, type LedgerRows, RUNS, UNITS } from './records.ts';

export const LEDGER_TABLES: readonly string[] = [RUNS.name, UNITS.name, ATTEMPTS.name, CHANGES.name];

const LONGEST_MONTH_DAYS = 31;

/** Makes the partitions that these dates lack. */
export async function addLedgerMonths(db: Database, dates: Iterable<string>): Promise<void> {
  await sql`select add_ledger_month(day) from unnest(${[...dates]}::date[]) as day`.execute(db);
}

/** Should a month be dropped after all, the commit fails, and the next owner starts with no days. */
const preparedDays = new WeakMap<Ownership, Set<Day>>();

/** It asks the database once for each execution date. */
export async function prepareLedger(ownership: Ownership, rows: LedgerRows): Promise<void> {
  const prepared = preparedDays.get(ownership) ?? new Set();
  const missing = new Set<Day>();
  for (const some of [rows.runs, rows.units, rows.attempts, rows.changes])
    for (const { executionDay } of some) if (!prepared.has(executionDay)) missing.add(executionDay);
  if (missing.size === 0) return;
  await addLedgerMonths(ownership.db, [...missing].map(formatDay));
  preparedDays.set(ownership, new Set([...prepared, ...missing]));
}

/**
 * Drops the months that ended more than `days` before `today`. As many of the latest months as fit in `days` always
 * stay, so that a clock which is years ahead does not wipe the ledger.
 */
export async function dropOldLedgerMonths(db: Database, today: Day, days: number): Promise<void> {
  const date = sql`${formatDay(today)}::date`;
  const { rows } = await sql<{ suffix: string }>`
    select suffix from (
      select right(inhrelid::regclass::text, 8) as suffix from pg_inherits
      where inhparent = 'ledger_runs'::regclass and right(inhrelid::regclass::text, 8) <= to_char(${date}, '_YYYY_MM')
      order by 1 desc offset ${Math.floor(days / LONGEST_MONTH_DAYS)}) as months
    where suffix < to_char(${date} - ${days}::integer, '_YYYY_MM')`.execute(db);
  if (rows.length === 0) return;
  const partitions = rows.flatMap(({ suffix }) => LEDGER_TABLES.map((table) => sql.id(table + suffix)));
  await db.transaction().execute(async (tx) => {
    // Commits queue behind a drop that waits, as it would for a backup. It gives up, and the next sweep tries again.
    await sql`set local lock_timeout = '100ms'`.execute(tx);
    await sql`drop table if exists ${sql.join(partitions)}`.execute(tx);
  });
}
