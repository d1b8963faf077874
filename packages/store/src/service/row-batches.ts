import { type RawBuilder, sql } from 'kysely';
import type { Database, Schema } from '../schema.ts';

// Rows travel as one array for each column, so a statement takes any number of them with a fixed
// number of parameters.

type ColumnType = 'text' | 'json' | 'bigint' | 'timestamptz' | 'date';

/** How to get each column, but for `service`, from a row. */
export type Columns<Row> = Readonly<Record<string, readonly [ColumnType, (row: Row) => unknown]>>;

export function insertRows<Row>(
  table: keyof Schema,
  service: string,
  rows: readonly Row[],
  columns: Columns<Row>,
): RawBuilder<unknown> {
  const names = Object.keys(columns).map((name) => sql.id(name));
  const arrays = Object.values(columns).map(([type, read]) => {
    const values = rows.map((row) => (type === 'json' ? JSON.stringify(read(row)) : (read(row) ?? null)));
    return sql`${values}::${sql.raw(type)}[]`;
  });
  return sql`insert into ${sql.id(table)} (service, ${sql.join(names)}) select ${service}, * from unnest(${sql.join(arrays)})`;
}

/** Writes a table keyed by service and one column. A key without a row is deleted. */
export async function writeKeyed<Row>(
  tx: Database,
  table: keyof Schema,
  service: string,
  key: string,
  writes: ReadonlyMap<string, Row | undefined>,
  columns: Columns<Row>,
): Promise<void> {
  const kept: [string, Row][] = [];
  const deleted: string[] = [];
  for (const [name, row] of writes) {
    if (row === undefined) deleted.push(name);
    else kept.push([name, row]);
  }

  if (deleted.length > 0) {
    await sql`delete from ${sql.id(table)} where service = ${service} and ${sql.id(key)} = any(${deleted})`.execute(
      tx,
    );
  }
  if (kept.length === 0) return;
  const keyed: Record<string, Columns<[string, Row]>[string]> = { [key]: ['text', ([name]) => name] };
  for (const [name, [type, read]] of Object.entries(columns)) keyed[name] = [type, ([, row]) => read(row)];
  const updates = Object.keys(columns).map((name) => sql`${sql.id(name)} = excluded.${sql.id(name)}`);
  await sql`${insertRows(table, service, kept, keyed)}
    on conflict (service, ${sql.id(key)}) do update set ${sql.join(updates)}`.execute(tx);
}
