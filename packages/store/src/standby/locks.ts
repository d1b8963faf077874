import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Query } from '../connection/connect.ts';
import type { Database } from '../schema.ts';

/** Session-level advisory locks, by their first key. The second is the hash of a name. */
export const LOCKS = {
  /** Of a scheduler service: the lease itself. */
  lease: 0x79616b,
  /** Of a scheduler service: shared by all other connections of its active manager, so that the next can find them. */
  worker: 0x79616c,
  /** Of a home: its manager is alive, active or not. */
  presence: 0x79616d,
  /** Of a transaction: shared by backups, and taken alone to delete output files. */
  outputs: 0x79616e,
} as const;

/** The rows of pg_locks for one kind, in this database. */
export function heldLocks(kind: keyof typeof LOCKS): string {
  return `pg_locks where locktype = 'advisory' and classid = ${LOCKS[kind]} and objsubid = 2
    and database = (select oid from pg_database where datname = current_database())`;
}

/** All or none. Every manager tries in the same order, so of two that race, one wins. */
export async function tryLocks(
  query: Query,
  kind: keyof typeof LOCKS,
  names: readonly string[],
): Promise<boolean> {
  const taken: string[] = [];
  for (const name of names.toSorted()) {
    const { rowCount } = await query(`select where pg_try_advisory_lock(${LOCKS[kind]}, hashtext($1))`, [
      name,
    ]);
    if (rowCount === 0) break;
    taken.push(name);
  }
  if (taken.length === names.length) return true;
  if (taken.length > 0) await unlock(query, kind, taken);
  return false;
}

export async function unlock(
  query: Query,
  kind: keyof typeof LOCKS,
  names: readonly string[],
): Promise<void> {
  await query(`select pg_advisory_unlock(${LOCKS[kind]}, hashtext(name)) from unnest($1::text[]) name`, [
    names,
  ]);
}

export async function markWorker(query: Query, services: readonly string[]): Promise<void> {
  await query(
    `select pg_advisory_lock_shared(${LOCKS.worker}, hashtext(name)) from unnest($1::text[]) name`,
    [services],
  );
}

/** Returns when every connection of earlier managers has gone, with its locks and its open transaction. */
export async function endWorkers(query: Query, services: readonly string[]): Promise<void> {
  const text = `select pg_terminate_backend(pid) from ${heldLocks('worker')}
    and objid in (select hashtext(name)::oid from unnest($1::text[]) name)`;
  while ((await query(text, [services])).rowCount !== 0) await sleep(10);
}

/** Whether any manager, active or standing by, is connected to this database. */
export async function hasManagers(db: Database): Promise<boolean> {
  const locks = `select from ${heldLocks('lease')} union all select from ${heldLocks('presence')}`;
  return (await sql.raw(locks).execute(db)).rows.length > 0;
}
