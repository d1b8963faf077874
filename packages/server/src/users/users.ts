import { formatInstant, type Grant, YakanError } from '@yakan/core-model';
import {
  deleteGrant,
  deleteSignIns,
  deleteUser,
  insertGrants,
  insertUser,
  listUsers,
  updatePasswordHash,
} from '@yakan/store';
import { z } from 'zod';
import { wrongPassword } from '../access/password-check.ts';
import { checkNewPassword } from '../access/password-rules.ts';
import type { WithUsers } from '../access/users.ts';
import { auditOf } from '../agents/operations/request-parts.ts';
import { type Call, managerOperation } from '../operation/operation.ts';
import { byName } from '../operation/paging.ts';
import { grant, isAdministrator, password, requireAccountAccess, userName } from './request-parts.ts';

const grants = z.array(grant).min(1).max(1000);

/** The caller's name and permission levels. `grants` is `null` for the service owner, who has every right. */
export const describeCaller = managerOperation({ name: 'users/me', need: 'signed-in' }, {}, (call) =>
  Promise.resolve({
    user: call.user,
    credential: call.credential.kind,
    grants: call.rights.grants ?? null,
    administers: isAdministrator(call),
  }),
);

/** The users and their permission levels. */
export const showUsers = managerOperation(
  { name: 'users/list', need: 'administer' },
  {},
  async ({ manager: { db, rules } }) => ({
    users: (await listUsers(db)).map((user) => ({
      ...user,
      createdAt: formatInstant(user.createdAt, rules.zone),
    })),
  }),
).paged({ users: byName });

/** Adds a user. */
export const addUser = managerOperation(
  { name: 'users/add', need: 'administer' },
  { name: userName, password, grants },
  async (call: Call<WithUsers>, request) => {
    const { users, clock } = call.manager;
    const { name } = request;
    checkNewPassword(name, request.password);
    const hash = await users.passwords.hash(request.password);
    await users.change(auditOf(call, { name, grants: request.grants }), async (tx) => {
      if (!(await insertUser(tx, name, hash, clock.now()))) throw userExists(name);
      await insertGrants(tx, name, request.grants);
    });
  },
);

/**
 * Removes a user. The user's tokens go too. Runs that the user registered go on, and commands in their jobs are
 * refused.
 */
export const removeUser = managerOperation(
  { name: 'users/remove', need: 'administer' },
  { name: userName },
  (call: Call<WithUsers>, { name }) =>
    call.manager.users.changeUser(auditOf(call, { name }), name, (tx) => deleteUser(tx, name)),
);

/** Gives a user permission levels. */
export const grantLevels = managerOperation(
  { name: 'users/grant', need: 'administer' },
  { name: userName, grants },
  (call: Call<WithUsers>, request) =>
    call.manager.users.changeUser(auditOf(call, request), request.name, (tx) =>
      insertGrants(tx, request.name, request.grants),
    ),
);

/**
 * Takes permission levels from a user. All or none. A level that the user does not hold is an error, lest a
 * misspelt group pass for a revocation.
 */
export const revokeLevels = managerOperation(
  { name: 'users/revoke', need: 'administer' },
  { name: userName, grants },
  (call: Call<WithUsers>, request) =>
    call.manager.users.changeUser(auditOf(call, request), request.name, async (tx) => {
      for (const each of request.grants)
        if (!(await deleteGrant(tx, request.name, each))) throw notHeld(request.name, each);
    }),
);

/** Sets a user's password. Ends the user's sign-ins. All but administrators must give the present password. */
export const setPassword = managerOperation(
  { name: 'users/set-password', need: 'signed-in' },
  { name: userName, password, currentPassword: password.optional() },
  async (call: Call<WithUsers>, { name, password: chosen, currentPassword }) => {
    const { users } = call.manager;
    requireAccountAccess(call, name);
    if (currentPassword === undefined && !isAdministrator(call)) throw currentPasswordMissing();
    const checked =
      currentPassword &&
      (await users.passwordCheck.require({ user: name, password: currentPassword, address: call.address }));
    checkNewPassword(name, chosen);
    const hash = await users.passwords.hash(chosen);
    await users.changeUser(auditOf(call, { name }), name, async (tx, present) => {
      if ((checked ?? present) !== present) throw wrongPassword();
      await updatePasswordHash(tx, name, hash);
      await deleteSignIns(tx, name);
    });
  },
);

function userExists(name: string): YakanError {
  return new YakanError(
    'user-exists',
    { en: `The user ${name} already exists.`, ja: `ユーザー ${name} はすでに存在します。` },
    {
      en: '`yakan user grant` adds a level, and `yakan user passwd` changes the password.',
      ja: '権限レベルの追加は `yakan user grant`、パスワードの変更は `yakan user passwd` で行います。',
    },
  );
}

function notHeld(name: string, { level, group }: Grant): YakanError {
  return new YakanError(
    'wrong-state',
    {
      en: `The user ${name} does not hold ${level} on ${group}.`,
      ja: `ユーザー ${name} は ${group} に対する ${level} を持っていません。`,
    },
    { en: '`yakan user list` shows the levels.', ja: '権限レベルは `yakan user list` で確認できます。' },
  );
}

function currentPasswordMissing(): YakanError {
  return new YakanError('bad-argument', {
    en: 'To change your own password, give the present one too.',
    ja: '自分のパスワードを変更するには、現在のパスワードも指定してください。',
  });
}
