import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { errorText, YakanError } from '@yakan/core-model';
import { type Kysely, sql } from 'kysely';
import { SCHEMA } from './connect.ts';

/** "yakan" in ASCII. Advisory locks belong to one database, so services in others do not wait. */
const MIGRATION_LOCK = 0x79616b616e;

const APPLIED = sql.id(SCHEMA, 'migrations');

/** Brings the schema up to the `NNNN_name.sql` files of a folder: all that are missing, or none. */
export async function migrate<Schema>(db: Kysely<Schema>, migrationsDir: string): Promise<void> {
  // Under a stricter isolation, a starter that waited for the lock would not see what its holder did.
  await db
    .transaction()
    .setIsolationLevel('read committed')
    .execute(async (tx) => {
      await lockSchema(tx);
      await applyMigrations(tx, migrationsDir);
    });
}

/** Until the transaction ends. */
export async function lockSchema<Schema>(tx: Kysely<Schema>): Promise<void> {
  await sql`select pg_advisory_xact_lock(${MIGRATION_LOCK})`.execute(tx);
}

/** For the holder of the schema's lock. */
export async function applyMigrations<Schema>(
  tx: Kysely<Schema>,
  migrationsDir: string,
  through?: number,
): Promise<void> {
  const files = await migrationFiles(migrationsDir);
  let step = `CREATE SCHEMA ${SCHEMA}`;
  try {
    await createSchema(tx);
    const version = await schemaVersion(tx);
    if (version > files.length) throw schemaTooNew(version, files.length);
    for (const file of files.slice(version, through)) {
      step = file;
      await sql.raw(await readFile(join(migrationsDir, file), 'utf8')).execute(tx);
      await sql`insert into ${APPLIED} (version, name) values (${versionOf(file)}, ${file})`.execute(tx);
    }
  } catch (error) {
    throw error instanceof YakanError ? error : migrationFailed(step, error);
  }
}

export async function latestSchemaVersion(migrationsDir: string): Promise<number> {
  return (await migrationFiles(migrationsDir)).length;
}

/** 0 for a database that Yakan has never used. */
export async function schemaVersion<Schema>(db: Kysely<Schema>): Promise<number> {
  const tables =
    await sql`select from pg_tables where schemaname = ${SCHEMA} and tablename = 'migrations'`.execute(db);
  if (tables.rows.length === 0) return 0;
  const { rows } = await sql<{ max: number | null }>`select max(version) from ${APPLIED}`.execute(db);
  return rows[0]?.max ?? 0;
}

async function migrationFiles(dir: string): Promise<string[]> {
  const files = (await readdir(dir)).filter((name) => name.endsWith('.sql')).sort();
  const stray = files.find((file, index) => versionOf(file) !== index + 1);
  if (stray !== undefined) {
    throw new YakanError('internal', {
      en: `${join(dir, stray)} is out of sequence: migrations are named NNNN_name.sql, from 0001 without gaps.`,
      ja: `${join(dir, stray)} の番号が不正です。マイグレーションの名前は 0001 からの連番（NNNN_name.sql）です。`,
    });
  }
  return files;
}

function versionOf(file: string): number {
  return Number(/^(\d{4})_/.exec(file)?.[1]);
}

async function createSchema<Schema>(tx: Kysely<Schema>): Promise<void> {
  // IF NOT EXISTS would need the right to create a schema even where an administrator has made it.
  const schemas = await sql`select from pg_namespace where nspname = ${SCHEMA}`.execute(tx);
  if (schemas.rows.length === 0) await sql`create schema ${sql.id(SCHEMA)}`.execute(tx);
  await sql`
    create table if not exists ${APPLIED} (
      version integer primary key,
      name text not null,
      applied_at timestamptz not null default now()
    )`.execute(tx);
}

function schemaTooNew(found: number, known: number): YakanError {
  return new YakanError(
    'schema-too-new',
    {
      en: `The database was written by a newer Yakan: its schema is version ${found}, and this program knows up to ${known}.`,
      ja: `データベースは新しい Yakan で更新されています。スキーマのバージョンは ${found} ですが、このプログラムが扱えるのは ${known} までです。`,
    },
    { en: 'Upgrade Yakan on this host.', ja: 'このホストの Yakan をバージョンアップしてください。' },
  );
}

function migrationFailed(step: string, error: unknown): YakanError {
  return new YakanError(
    'database-unavailable',
    {
      en: `Cannot set up the database, which is left unchanged. ${step}: ${errorText(error)}`,
      ja: `データベースをセットアップできません（変更はしていません）。${step}: ${errorText(error)}`,
    },
    {
      en: `The database user must own the schema "${SCHEMA}", or be allowed to create it.`,
      ja: `データベースユーザーには、スキーマ "${SCHEMA}" の所有権か作成権限が必要です。`,
    },
  );
}
