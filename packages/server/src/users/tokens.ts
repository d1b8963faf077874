import { addMinutes, formatInstant, instant, MINUTES_A_DAY, YakanError } from '@yakan/core-model';
import { deleteToken, listTokens, type StoredToken } from '@yakan/store';
import { z } from 'zod';
import type { WithUsers } from '../access/users.ts';
import { auditOf } from '../agents/operations/request-parts.ts';
import { type Call, managerOperation } from '../operation/operation.ts';
import { plainText } from '../operation/request-parts.ts';
import { isAdministrator, password, requireAccountAccess, userName } from './request-parts.ts';

const SIGN_IN_MINUTES = { usual: 12 * 60, longest: 30 * MINUTES_A_DAY };
const LONGEST_MINUTES = 3660 * MINUTES_A_DAY;

export interface ListedToken {
  readonly id: string;
  readonly user: string;
  readonly kind: 'sign-in' | 'api';
  readonly label: string | null;
  readonly createdAt: string;
  readonly expiresAt: string | null;
}

/** Exchanges a password for a token that expires. */
export const signIn = managerOperation(
  { name: 'tokens/sign-in', need: 'public' },
  {
    user: plainText(63),
    password,
    minutes: z.int().min(1).max(SIGN_IN_MINUTES.longest).default(SIGN_IN_MINUTES.usual),
  },
  async (call: Call<WithUsers>, { user, minutes, ...secret }) => {
    const attempt = { user, ...secret, address: call.address };
    const { token, ...stored } = await call.manager.users.signIn(attempt, call.operation, minutes);
    return { token, ...listed(call, stored) };
  },
);

/** Makes an API token. A token that users make for themselves with another token ends no later than that one. */
export const createToken = managerOperation(
  { name: 'tokens/create', need: 'signed-in' },
  {
    user: userName.optional(),
    label: plainText(80).optional(),
    minutes: z.int().min(1).max(LONGEST_MINUTES).optional(),
  },
  async (call: Call<WithUsers>, { user = call.user, label, minutes }) => {
    const { manager, credential } = call;
    requireAccountAccess(call, user);
    const parent = credential.kind === 'token' && !isAdministrator(call) ? credential.token : undefined;
    const end = Math.min(
      minutes === undefined ? Infinity : addMinutes(manager.clock.now(), minutes),
      parent?.expiresAt ?? Infinity,
    );
    const { token, ...stored } = await manager.users.issueToken(auditOf(call, {}), {
      user,
      label,
      fromSignIn: parent?.fromSignIn ?? false,
      expiresAt: end === Infinity ? undefined : instant(end),
    });
    return { token, ...listed(call, stored) };
  },
);

/**
 * The tokens that have been issued, without their secrets. Without `user`: everybody's for an administrator, and
 * else the caller's own.
 */
export const showTokens = managerOperation(
  { name: 'tokens/list', need: 'signed-in' },
  { user: userName.optional() },
  async (call, request) => {
    const tokens = await listTokens(call.manager.db, whoseTokens(call, request.user));
    return { tokens: tokens.map((token) => listed(call, token)) };
  },
).paged({ tokens: ({ id }) => id });

/** Revokes a token. */
export const revokeToken = managerOperation(
  { name: 'tokens/revoke', need: 'signed-in' },
  { id: plainText(40) },
  (call: Call<WithUsers>, { id }) => {
    const user = whoseTokens(call, undefined);
    return call.manager.users.change(auditOf(call, { id }), async (tx) => {
      if (!(await deleteToken(tx, id, user))) throw tokenNotFound();
    });
  },
);

function whoseTokens(call: Call, asked: string | undefined): string | undefined {
  requireAccountAccess(call, asked ?? call.user);
  return isAdministrator(call) ? asked : call.user;
}

function listed({ manager: { rules } }: Call, token: StoredToken): ListedToken {
  const { id, user, fromSignIn, label = null, createdAt, expiresAt } = token;
  return {
    id,
    user,
    kind: fromSignIn ? 'sign-in' : 'api',
    label,
    createdAt: formatInstant(createdAt, rules.zone),
    expiresAt: expiresAt === undefined ? null : formatInstant(expiresAt, rules.zone),
  };
}

/** What was given is not repeated: it may be the token itself. */
function tokenNotFound(): YakanError {
  return new YakanError(
    'token-not-found',
    { en: 'There is no token with this ID.', ja: 'この ID のトークンはありません。' },
    { en: '`yakan token list` shows the IDs.', ja: 'ID は `yakan token list` で確認できます。' },
  );
}
