import { type Grant, instant, type Instant } from '@yakan/core-model';
import { type RawBuilder, sql } from 'kysely';
import type { Database } from '../schema.ts';
import { deleteOwnerSessions } from './console-sessions.ts';

export interface StoredUser {
  readonly name: string;
  readonly grants: readonly Grant[];
  readonly createdAt: Instant;
}

/** The levels of the user whose name is in this column. */
export function grantsOf(column: string): RawBuilder<Grant[]> {
  return sql<Grant[]>`(
    select coalesce(
      json_agg(json_build_object('level', level, 'group', resource_group) order by resource_group, level), '[]')
    from user_levels where user_levels.user_name = ${sql.ref(column)})`;
}

/** All of them in order of their names, or only the one named. */
export async function listUsers(db: Database, only?: string): Promise<StoredUser[]> {
  let query = db.selectFrom('users').select(['name', 'created_at', grantsOf('users.name').as('grants')]);
  if (only !== undefined) query = query.where('name', '=', only);
  const rows = await query.orderBy('name').execute();
  return rows.map(({ name, grants, created_at }) => ({
    name,
    grants,
    createdAt: instant(created_at.getTime()),
  }));
}

export async function readPasswordHash(db: Database, name: string): Promise<string | undefined> {
  const query = db.selectFrom('users').select('password_hash').where('name', '=', name);
  return (await query.executeTakeFirst())?.password_hash;
}

/** In a transaction it also keeps the user from being changed or removed until the commit. */
export async function lockPasswordHash(db: Database, name: string): Promise<string | undefined> {
  const query = db.selectFrom('users').select('password_hash').where('name', '=', name).forUpdate();
  return (await query.executeTakeFirst())?.password_hash;
}

/** Says whether the name was free. */
export async function insertUser(db: Database, name: string, hash: string, at: Instant): Promise<boolean> {
  const { numInsertedOrUpdatedRows } = await db
    .insertInto('users')
    .values({ name, password_hash: hash, created_at: new Date(at) })
    .onConflict((conflict) => conflict.doNothing())
    .executeTakeFirstOrThrow();
  if (numInsertedOrUpdatedRows !== 1n) return false;
  // One may have been opened just as an earlier user of this name was removed.
  await deleteOwnerSessions(db, name);
  return true;
}

export async function updatePasswordHash(db: Database, name: string, hash: string): Promise<void> {
  await db.updateTable('users').set({ password_hash: hash }).where('name', '=', name).execute();
  await deleteOwnerSessions(db, name);
}

/** With the user's levels, tokens and sessions. */
export async function deleteUser(db: Database, name: string): Promise<void> {
  await db.deleteFrom('users').where('name', '=', name).execute();
  await deleteOwnerSessions(db, name);
}

export async function insertGrants(db: Database, name: string, grants: readonly Grant[]): Promise<void> {
  await db
    .insertInto('user_levels')
    .values(grants.map(({ level, group }) => ({ user_name: name, resource_group: group, level })))
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/** Says whether the user had it. */
export async function deleteGrant(db: Database, name: string, { level, group }: Grant): Promise<boolean> {
  const { numDeletedRows } = await db
    .deleteFrom('user_levels')
    .where((row) => row.and({ user_name: name, resource_group: group, level }))
    .executeTakeFirstOrThrow();
  return numDeletedRows === 1n;
}
