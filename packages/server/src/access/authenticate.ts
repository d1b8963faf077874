import { type AttemptId, type Grant, YakanError } from '@yakan/core-model';
import type { Task } from '@yakan/protocol/agent/protocol.ts';
import { findToken, type SessionHolder, type StoredToken } from '@yakan/store';
import type { Manager } from '../manager.ts';
import { notPermitted, Rights } from './rights.ts';
import { hashOf } from './secrets.ts';
import { USER_TOKEN_PREFIX, type WithUsers } from './users.ts';

/** Who can tell whose a token is. */
export interface TokenIssuers extends WithUsers {
  readonly homes: { isOwnerToken(hash: string): boolean; attemptOf(token: string): AttemptId | undefined };
  readonly agents: { readonly connections: { openTask(attemptId: AttemptId): Task | undefined } };
}

/** What a request says of itself. */
export interface Claim {
  readonly token: string;
  /** `JP1_USERNAME`, if it is set. */
  readonly jp1User?: string;
  /** Only a name for the service owner's records. It never changes rights. */
  readonly osUser?: string;
}

export type Credential =
  | { readonly kind: 'none' | 'home' }
  | { readonly kind: 'token'; readonly token: StoredToken }
  | { readonly kind: 'job'; readonly attemptId: AttemptId };

export interface Caller {
  /** The JP1 user. */
  readonly user: string;
  /** The caller has the token of a manager's home, or is a job that was registered with it. */
  readonly isServiceOwner: boolean;
  readonly rights: Rights;
  readonly credential: Credential;
}

export const ANONYMOUS: Caller = {
  user: '',
  isServiceOwner: false,
  rights: new Rights('', []),
  credential: { kind: 'none' },
};

/** Who is asking, with the rights of this very moment. Refuses a token that is unknown, revoked or over. */
export async function authenticate(manager: Manager & TokenIssuers, claim: Claim): Promise<Caller> {
  const hash = hashOf(claim.token);
  if (manager.homes.isOwnerToken(hash)) return serviceOwner(manager, claim, { kind: 'home' });

  const attemptId = manager.homes.attemptOf(claim.token);
  if (attemptId !== undefined) return job(manager, claim, attemptId);

  const token = claim.token.startsWith(USER_TOKEN_PREFIX) ? await findToken(manager.db, hash) : undefined;
  if (!token) throw notAuthenticated();
  if ((token.expiresAt ?? Infinity) <= manager.clock.now()) throw expired();
  requireOwnName(token.user, claim);
  return tokenHolder(token);
}

/** Who a session of the console acts as, unless the token behind it is over. */
export async function callerHolding(
  manager: Manager & WithUsers,
  holder: SessionHolder,
): Promise<Caller | undefined> {
  if (holder.kind === 'owner') {
    const caller = await serviceOwner(manager, { ...holder, token: '' }, { kind: 'home' });
    // A name that is no longer a user's would have every right.
    return holder.jp1User !== undefined && caller.rights.areUnlimited ? undefined : caller;
  }
  const token = await findToken(manager.db, holder.tokenId, 'id');
  return token && (token.expiresAt ?? Infinity) > manager.clock.now() ? tokenHolder(token) : undefined;
}

function tokenHolder(token: StoredToken & { readonly grants: readonly Grant[] }): Caller {
  const { user, grants } = token;
  return {
    user,
    isServiceOwner: false,
    rights: new Rights(user, grants),
    credential: { kind: 'token', token },
  };
}

async function serviceOwner({ users }: WithUsers, claim: Claim, credential: Credential): Promise<Caller> {
  const { jp1User, osUser = 'api' } = claim;
  const user = jp1User ?? osUser;
  const grants = jp1User === undefined ? undefined : await users.rememberedGrantsOf(jp1User);
  return { user, isServiceOwner: true, rights: new Rights(user, grants), credential };
}

async function job(manager: TokenIssuers, claim: Claim, attemptId: AttemptId): Promise<Caller> {
  const task = manager.agents.connections.openTask(attemptId);
  if (!task || !('user' in task)) throw jobHasEnded();
  const { name: user, isServiceOwner } = task.user;
  const credential = { kind: 'job', attemptId } as const;
  const grants = await manager.users.grantsOf(user);
  if (isServiceOwner && !grants) return serviceOwner(manager, { ...claim, osUser: user }, credential);
  requireOwnName(user, claim);
  return { user, isServiceOwner, rights: new Rights(user, grants ?? []), credential };
}

function requireOwnName(user: string, { jp1User = user }: Claim): void {
  if (jp1User === user) return;
  throw notPermitted(
    {
      en: `JP1_USERNAME is ${jp1User}, but the token belongs to ${user}.`,
      ja: `JP1_USERNAME は ${jp1User} ですが、トークンはユーザー ${user} のものです。`,
    },
    {
      en: `Unset JP1_USERNAME, or set YAKAN_TOKEN to a token of ${jp1User}.`,
      ja: `JP1_USERNAME の設定を解除するか、${jp1User} のトークンを YAKAN_TOKEN に設定してください。`,
    },
  );
}

export function notAuthenticated(): YakanError {
  return new YakanError(
    'not-authenticated',
    { en: 'The manager does not accept this token.', ja: 'マネージャーがトークンを受け付けませんでした。' },
    {
      en: 'Check YAKAN_HOME, or YAKAN_URL and YAKAN_TOKEN.',
      ja: 'YAKAN_HOME、または YAKAN_URL と YAKAN_TOKEN を確認してください。',
    },
  );
}

function expired(): YakanError {
  return new YakanError(
    'not-authenticated',
    { en: 'The token has expired.', ja: 'トークンの有効期限が切れています。' },
    { en: 'Get a new one with `yakan login`.', ja: '`yakan login` で新しいトークンを取得してください。' },
  );
}

function jobHasEnded(): YakanError {
  return new YakanError(
    'not-authenticated',
    {
      en: 'The job that this command comes from has ended, and its credential with it.',
      ja: 'このコマンドを起動したジョブは終了しているため、ジョブの資格情報は無効です。',
    },
    {
      en: 'Have the job wait for the command, or give the command a YAKAN_TOKEN.',
      ja: 'ジョブでコマンドの終了を待つか、コマンドに YAKAN_TOKEN を設定してください。',
    },
  );
}
