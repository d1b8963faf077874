/** What the schema holds is asked of PostgreSQL, so that a table added later is never forgotten. */
import { sql } from 'kysely';
import type { Database } from '../schema.ts';
import { SCHEMA } from './connect.ts';

export interface Table {
  readonly name: string;
  readonly columns: readonly { readonly name: string; readonly type: string }[];
}

/** Without the list of applied migrations and without computed columns: both are made again. */
export async function listTables(db: Database): Promise<Table[]> {
  const { rows } = await sql<Table>`
    select relname as name,
           json_agg(json_build_object('name', attname, 'type', format_type(atttypid, atttypmod)) order by attnum) as columns
    from pg_class join pg_attribute on attrelid = pg_class.oid
    where relnamespace = to_regnamespace(${SCHEMA}) and relkind in ('r', 'p') and not relispartition
      and relname <> 'migrations' and attnum > 0 and not attisdropped and attgenerated = ''
    group by relname order by relname`.execute(db);
  return rows;
}

/** Those that have given a number, each with its last. */
export async function usedSequences(db: Database): Promise<{ name: string; last: string }[]> {
  const { rows } = await sql<{ name: string; last: string }>`
    select sequencename as name, last_value::text as last from pg_sequences
    where schemaname = ${SCHEMA} and last_value is not null order by 1`.execute(db);
  return rows;
}

/** The statements that take every foreign key away, and those that bring it back. */
export async function foreignKeys(db: Database): Promise<{ drop: string; add: string }[]> {
  const { rows } = await sql<{ drop: string; add: string }>`
    select format('alter table %s drop constraint %I', conrelid::regclass, conname) as drop,
           format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) as add
    from pg_constraint
    where connamespace = to_regnamespace(${SCHEMA}) and contype = 'f' and conparentid = 0`.execute(db);
  return rows;
}

/** The statements that empty the schema. It stays itself, since its owner may have no right to make another. */
export async function dropStatements(db: Database): Promise<string[]> {
  const { rows } = await sql<{ drop: string }>`
    select format('drop %s if exists %s cascade', type, identity) as drop
    from pg_depend, pg_identify_object(classid, objid, 0)
    where refclassid = 'pg_namespace'::regclass and refobjid = to_regnamespace(${SCHEMA}) and deptype = 'n'
    order by type = 'table' desc`.execute(db);
  return rows.map(({ drop }) => drop);
}

/** Values travel as text, which must mean the same on any server. No time limit suits a whole database. */
export async function prepareBulkTransaction(tx: Database): Promise<void> {
  await sql`
    set local datestyle = 'ISO, YMD'; set local intervalstyle = 'postgres'; set local timezone = 'UTC';
    set local extra_float_digits = 3; set local statement_timeout = 0;
    set local idle_in_transaction_session_timeout = 0`.execute(tx);
}
