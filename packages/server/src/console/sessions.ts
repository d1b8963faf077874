import { addMinutes, type Instant, YakanError } from '@yakan/core-model';
import {
  type ConsoleSession,
  deleteToken,
  findConsoleSession,
  insertConsoleSession,
  type SessionHolder,
  takeConsoleSession,
} from '@yakan/store';
import { type Caller, callerHolding } from '../access/authenticate.ts';
import type { PasswordAttempt } from '../access/password-check.ts';
import { hashOf, newSecret } from '../access/secrets.ts';
import type { WithUsers } from '../access/users.ts';
import type { Manager } from '../manager.ts';

export const SESSION_MINUTES = 12 * 60;
const LINK_MINUTES = 5;

/**
 * A session takes both halves. Scripts cannot read the cookie, but a browser sends it to every port of
 * the host. The key stays with the console's own origin, and comes back in a header that no other can send.
 */
export interface SessionSecret {
  readonly cookie: string;
  readonly key: string;
}

export async function issueLink(
  manager: Manager & WithUsers,
  caller: Caller,
): Promise<{ secret: string; expiresAt: Instant }> {
  const { credential, user, rights } = caller;
  const holder: SessionHolder =
    credential.kind === 'token'
      ? { kind: 'token', tokenId: credential.token.id }
      : { kind: 'owner', osUser: user, jp1User: rights.areUnlimited ? undefined : user };
  const secret = newSecret();
  const now = manager.clock.now();
  const expiresAt = addMinutes(now, LINK_MINUTES);
  await manager.users.change({ user, operation: 'console/link', details: {} }, (tx) =>
    insertConsoleSession(tx, linkHash(secret), { kind: 'link', holder }, { now, expiresAt }),
  );
  return { secret, expiresAt };
}

export async function signInByLink(manager: Manager & WithUsers, secret: string): Promise<SessionSecret> {
  const link = await takeConsoleSession(manager.db, linkHash(secret), manager.clock.now());
  const caller = link && (await callerHolding(manager, link.holder));
  if (!link || !caller) throw spentLink();
  const audit = { user: caller.user, operation: 'console/sign-in', details: { by: 'link' } };
  return manager.users.change(audit, (db) => open({ ...manager, db }, { ...link, kind: 'from-link' }));
}

/** Behind it is an ordinary sign-in token, which an administrator sees and can revoke. */
export async function signInByPassword(
  manager: Manager & WithUsers,
  attempt: PasswordAttempt,
): Promise<SessionSecret> {
  const { id } = await manager.users.signIn(attempt, 'console/sign-in', SESSION_MINUTES, 'console');
  return open(manager, { kind: 'from-password', holder: { kind: 'token', tokenId: id } });
}

export async function signOut(manager: Manager & WithUsers, secret: SessionSecret): Promise<void> {
  const { clock, users } = manager;
  const caller = await findCaller(manager, secret);
  if (!caller) return;
  await users.change({ user: caller.user, operation: 'console/sign-out', details: {} }, async (tx) => {
    const session = await takeConsoleSession(tx, sessionHash(secret), clock.now());
    if (session?.kind === 'from-password' && session.holder.kind === 'token')
      await deleteToken(tx, session.holder.tokenId, undefined);
  });
}

export async function callerOfSession(manager: Manager & WithUsers, secret: SessionSecret): Promise<Caller> {
  const caller = await findCaller(manager, secret);
  if (caller) return caller;
  throw new YakanError('not-authenticated', {
    en: 'The session has ended. Sign in again.',
    ja: 'セッションが終了しました。もう一度サインインしてください。',
  });
}

async function findCaller(manager: Manager & WithUsers, secret: SessionSecret): Promise<Caller | undefined> {
  const session = await findConsoleSession(manager.db, sessionHash(secret), manager.clock.now());
  return session && callerHolding(manager, session.holder);
}

async function open({ db, clock }: Manager, session: ConsoleSession): Promise<SessionSecret> {
  const secret = { cookie: newSecret(), key: newSecret() };
  const now = clock.now();
  await insertConsoleSession(db, sessionHash(secret), session, {
    now,
    expiresAt: addMinutes(now, SESSION_MINUTES),
  });
  return secret;
}

// The prefixes keep a link from passing for a session, and a session for a link.
function linkHash(secret: string): string {
  return hashOf(`link ${secret}`);
}

function sessionHash({ cookie, key }: SessionSecret): string {
  return hashOf(`session ${cookie} ${key}`);
}

function spentLink(): YakanError {
  return new YakanError(
    'not-authenticated',
    {
      en: 'This link has been used, or has expired.',
      ja: 'このリンクは使用済みか、有効期限が切れています。',
    },
    { en: '`yakan console` prints a new one.', ja: '`yakan console` で新しいリンクを発行してください。' },
  );
}
