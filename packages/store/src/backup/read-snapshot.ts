import { sql } from 'kysely';
import { listTables, prepareBulkTransaction, type Table, usedSequences } from '../connection/catalog.ts';
import { schemaVersion } from '../connection/migrate.ts';
import type { Database } from '../schema.ts';

/** Each value in PostgreSQL's own text form. */
export type TextRow = readonly (string | null)[];

/** Rows belong to the table that was named last. */
export type SnapshotPart =
  | { readonly kind: 'table'; readonly name: string; readonly columns: readonly string[] }
  | { readonly kind: 'rows'; readonly rows: readonly TextRow[] }
  | { readonly kind: 'sequence'; readonly name: string; readonly last: string };

export interface Snapshot {
  /** 0 for a database that Yakan has never used. */
  readonly schemaVersion: number;
  readonly parts: AsyncIterable<SnapshotPart>;
}

const BATCH = { characters: 1_000_000, rows: 2000 };

/** Shows `use` the whole database as of one moment. Commits go on meanwhile; only a migration has to wait. */
export function readSnapshot<Result>(
  db: Database,
  use: (snapshot: Snapshot) => Promise<Result>,
): Promise<Result> {
  return db
    .transaction()
    .setIsolationLevel('repeatable read')
    .setAccessMode('read only')
    .execute(async (tx) => {
      await prepareBulkTransaction(tx);
      const tables = await listTables(tx);
      for (const { name } of tables) await sql`lock table ${sql.id(name)} in access share mode`.execute(tx);
      return use({ schemaVersion: await schemaVersion(tx), parts: partsOf(tx, tables) });
    });
}

async function* partsOf(tx: Database, tables: readonly Table[]): AsyncGenerator<SnapshotPart> {
  for (const table of tables) yield* tableParts(tx, table);
  // Sequences know no snapshot. Read last, they are past every number in the rows.
  for (const sequence of await usedSequences(tx)) yield { kind: 'sequence', ...sequence };
}

async function* tableParts(tx: Database, table: Table): AsyncGenerator<SnapshotPart> {
  const columns = table.columns.map(({ name }) => name);
  yield { kind: 'table', name: table.name, columns };
  const values = sql.join(columns.map((name) => sql`${sql.id(name)}::text`));
  await sql`declare dump no scroll cursor for select ${values} from ${sql.id(table.name)}`.execute(tx);
  // A row is a few bytes or a jobnet of many megabytes, so each fetch is sized by the one before.
  for (let count = 1; ;) {
    const fetched = await sql<Record<string, string | null>>`fetch ${sql.lit(count)} from dump`.execute(tx);
    if (fetched.rows.length === 0) break;
    const rows = fetched.rows.map((row) => columns.map((name) => row[name] ?? null));
    yield { kind: 'rows', rows };
    const size = rows.flat().reduce((sum, value) => sum + (value?.length ?? 0), 1);
    count = Math.min(Math.ceil((rows.length * BATCH.characters) / size), count * 4, BATCH.rows);
  }
  await sql`close dump`.execute(tx);
}
