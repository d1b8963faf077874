import type { Instant } from '@yakan/core-model';
import type { Selectable } from 'kysely';
import type { Database, Schema } from '../schema.ts';

export type SessionHolder =
  | { readonly kind: 'token'; readonly tokenId: string }
  | { readonly kind: 'owner'; readonly osUser: string; readonly jp1User?: string };

export interface ConsoleSession {
  readonly kind: 'link' | 'from-link' | 'from-password';
  readonly holder: SessionHolder;
}

/** Those that have expired go at the same time. */
export async function insertConsoleSession(
  db: Database,
  hash: string,
  { kind, holder }: ConsoleSession,
  { now, expiresAt }: { readonly now: Instant; readonly expiresAt: Instant },
): Promise<void> {
  await db.deleteFrom('console_sessions').where('expires_at', '<=', new Date(now)).execute();
  const whose =
    holder.kind === 'token'
      ? { token_id: holder.tokenId }
      : { os_user: holder.osUser, jp1_user: holder.jp1User };
  await db
    .insertInto('console_sessions')
    .values({ hash, kind, ...whose, expires_at: new Date(expiresAt) })
    .execute();
}

export async function findConsoleSession(
  db: Database,
  hash: string,
  now: Instant,
): Promise<ConsoleSession | undefined> {
  const row = await db
    .selectFrom('console_sessions')
    .selectAll()
    .where('hash', '=', hash)
    .where('expires_at', '>', new Date(now))
    .executeTakeFirst();
  return row && sessionOf(row);
}

/** Of two callers at once, only one gets it. */
export async function takeConsoleSession(
  db: Database,
  hash: string,
  now: Instant,
): Promise<ConsoleSession | undefined> {
  const row = await db
    .deleteFrom('console_sessions')
    .where('hash', '=', hash)
    .where('expires_at', '>', new Date(now))
    .returningAll()
    .executeTakeFirst();
  return row && sessionOf(row);
}

/**
 * Ends the sessions and links that the service owner made under a JP1 user's name, or without a name all that
 * the owner made. They have no token to end with.
 */
export async function deleteOwnerSessions(db: Database, jp1User?: string): Promise<void> {
  const query = db.deleteFrom('console_sessions').where('token_id', 'is', null);
  await (jp1User === undefined ? query : query.where('jp1_user', '=', jp1User)).execute();
}

function sessionOf({
  kind,
  token_id,
  os_user,
  jp1_user,
}: Selectable<Schema['console_sessions']>): ConsoleSession {
  if (token_id !== null) return { kind, holder: { kind: 'token', tokenId: token_id } };
  return { kind, holder: { kind: 'owner', osUser: os_user ?? '', jp1User: jp1_user ?? undefined } };
}
