import { YakanError } from '@yakan/core-model';
import { sql } from 'kysely';
import {
  dropStatements,
  foreignKeys,
  listTables,
  prepareBulkTransaction,
  type Table,
} from '../connection/catalog.ts';
import { applyMigrations, lockSchema } from '../connection/migrate.ts';
import { addLedgerMonths, LEDGER_TABLES } from '../ledger/months.ts';
import type { Database } from '../schema.ts';
import { hasManagers } from '../standby/locks.ts';
import type { Snapshot, TextRow } from './read-snapshot.ts';

export interface LoadOptions<Result> {
  readonly migrationsDir: string;
  /** Whatever the schema holds is deleted. Without this, it must be empty. */
  readonly replace: boolean;
  /** The last work of the transaction, on the current schema. */
  readonly finish: (tx: Database) => Promise<Result>;
}

/** Builds the snapshot's schema, fills it and migrates it, all in one transaction. */
export function loadSnapshot<Result>(
  db: Database,
  { schemaVersion, parts }: Snapshot,
  { migrationsDir, replace, finish }: LoadOptions<Result>,
): Promise<Result> {
  return db
    .transaction()
    .setIsolationLevel('read committed')
    .execute(async (tx) => {
      await prepareBulkTransaction(tx);
      // A manager that starts from here on waits, and then finds the restored data.
      await lockSchema(tx);
      if (await hasManagers(tx)) throw inUse();
      const drops = await dropStatements(tx);
      if (drops.length > 0 && !replace) throw notEmpty();
      for (const drop of drops) await sql.raw(drop).execute(tx);
      await applyMigrations(tx, migrationsDir, schemaVersion);
      await fill(tx, parts);
      await applyMigrations(tx, migrationsDir);
      return finish(tx);
    });
}

async function fill(tx: Database, parts: Snapshot['parts']): Promise<void> {
  // Without them the tables can come in any order. Adding them again checks every row.
  const keys = await foreignKeys(tx);
  for (const { drop } of keys) await sql.raw(drop).execute(tx);
  const unfilled = new Map((await listTables(tx)).map((table) => [table.name, table]));
  let table: Table | undefined;
  for await (const part of parts) {
    if (part.kind === 'table') {
      table = unfilled.get(part.name);
      if (table?.columns.map(({ name }) => name).join() !== part.columns.join()) throw misfit(part.name);
      unfilled.delete(part.name);
      // A migration may have put first rows in it.
      await sql`delete from ${sql.id(part.name)}`.execute(tx);
    } else if (part.kind === 'sequence') {
      await sql`select setval(quote_ident(${part.name}), ${part.last})`.execute(tx);
    } else if (table) {
      await insert(tx, table, part.rows);
    }
  }
  for (const name of unfilled.keys()) throw misfit(name);
  for (const { add } of keys) await sql.raw(add).execute(tx);
}

async function insert(tx: Database, { name, columns }: Table, rows: readonly TextRow[]): Promise<void> {
  if (LEDGER_TABLES.includes(name)) {
    const date = columns.findIndex((column) => column.name === 'execution_date');
    await addLedgerMonths(tx, new Set(rows.flatMap((row) => row[date] ?? [])));
  }
  const names = sql.join(columns.map((column) => sql.id(column.name)));
  const values = sql.join(columns.map((column) => sql`${sql.id(column.name)}::${sql.raw(column.type)}`));
  const arrays = sql.join(columns.map((_, index) => sql`${rows.map((row) => row[index])}::text[]`));
  await sql`
    insert into ${sql.id(name)} (${names}) overriding system value
    select ${values} from unnest(${arrays}) as given (${names})`.execute(tx);
}

function inUse(): YakanError {
  return new YakanError(
    'wrong-state',
    {
      en: 'A manager is running on this database, so nothing was restored.',
      ja: 'このデータベースでマネージャーが動作しているため、リストアしませんでした。',
    },
    {
      en: 'Run `yakan stop` for every manager that uses it, standbys first.',
      ja: 'このデータベースを使うすべてのマネージャーを、待機系から順に `yakan stop` で停止してください。',
    },
  );
}

function notEmpty(): YakanError {
  return new YakanError(
    'wrong-state',
    {
      en: "The database already holds Yakan's data, so nothing was restored.",
      ja: 'データベースにはすでに Yakan のデータがあるため、リストアしませんでした。',
    },
    {
      en: 'Restore into a new home or an empty database, or add --replace to delete that data.',
      ja: '新しいホームか空のデータベースにリストアしてください。今のデータを削除してよい場合は --replace を指定します。',
    },
  );
}

function misfit(table: string): YakanError {
  return new YakanError(
    'bad-file',
    {
      en: `The table "${table}" of the backup is not as its schema version defines it, so nothing was restored.`,
      ja: `バックアップのテーブル "${table}" がスキーマの定義と一致しないため、リストアしませんでした。`,
    },
    {
      en: 'The schema "yakan" of the original database was changed by hand. Undo that, and take the backup again.',
      ja: '元のデータベースのスキーマ "yakan" が手動で変更されています。元に戻してからバックアップを取り直してください。',
    },
  );
}
