import { type Grant, instant, type Instant } from '@yakan/core-model';
import type { Selectable } from 'kysely';
import type { Database, Schema } from '../schema.ts';
import { grantsOf } from './users.ts';

export interface StoredToken {
  readonly id: string;
  readonly user: string;
  readonly fromSignIn: boolean;
  readonly label?: string;
  readonly createdAt: Instant;
  readonly expiresAt?: Instant;
}

/** The token, expired or not, with its user's levels as they are now. */
export async function findToken(
  db: Database,
  key: string,
  by: 'hash' | 'id' = 'hash',
): Promise<(StoredToken & { readonly grants: readonly Grant[] }) | undefined> {
  const row = await db
    .selectFrom('user_tokens')
    .selectAll()
    .select(grantsOf('user_tokens.user_name').as('grants'))
    .where(by, '=', key)
    .executeTakeFirst();
  return row && { ...tokenOf(row), grants: row.grants };
}

/** Oldest first. */
export async function listTokens(db: Database, user: string | undefined): Promise<StoredToken[]> {
  let query = db.selectFrom('user_tokens').selectAll().orderBy('created_at').orderBy('id');
  if (user !== undefined) query = query.where('user_name', '=', user);
  return (await query.execute()).map(tokenOf);
}

/** The user's expired sign-ins go at the same time, since nobody would ever revoke them. */
export async function insertToken(db: Database, token: StoredToken, hash: string): Promise<void> {
  const { id, user, fromSignIn, label, createdAt, expiresAt } = token;
  await deleteSignIns(db, user, createdAt);
  await db
    .insertInto('user_tokens')
    .values({
      id,
      user_name: user,
      hash,
      from_sign_in: fromSignIn,
      label,
      created_at: new Date(createdAt),
      expires_at: expiresAt === undefined ? null : new Date(expiresAt),
    })
    .execute();
}

/** Says whether there was such a token, of this user if one is named. */
export async function deleteToken(db: Database, id: string, user: string | undefined): Promise<boolean> {
  let query = db.deleteFrom('user_tokens').where('id', '=', id);
  if (user !== undefined) query = query.where('user_name', '=', user);
  return (await query.executeTakeFirstOrThrow()).numDeletedRows === 1n;
}

export async function deleteSignIns(db: Database, user: string, expiredBy?: Instant): Promise<void> {
  let query = db.deleteFrom('user_tokens').where((row) => row.and({ user_name: user, from_sign_in: true }));
  if (expiredBy !== undefined) query = query.where('expires_at', '<=', new Date(expiredBy));
  await query.execute();
}

function tokenOf(row: Selectable<Schema['user_tokens']>): StoredToken {
  return {
    id: row.id,
    user: row.user_name,
    fromSignIn: row.from_sign_in,
    label: row.label ?? undefined,
    createdAt: instant(row.created_at.getTime()),
    expiresAt: row.expires_at ? instant(row.expires_at.getTime()) : undefined,
  };
}
