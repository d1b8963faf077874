import { EVERY_GROUP, type Grant, type Level } from '@yakan/core-model';
import { createClient } from '@yakan/service/client/client.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';
import { NEW_PASSWORD, PRESENT_PASSWORD, readSecrets } from './read-secrets.ts';

export interface GrantOptions {
  readonly level: readonly Level[];
  readonly group?: readonly string[];
}

export interface PasswordOptions {
  readonly passwordStdin?: true;
}

const TITLES = [
  { en: 'User', ja: 'ユーザー' },
  { en: 'Level', ja: '権限レベル' },
  { en: 'Resource group', ja: 'JP1 資源グループ' },
];

export async function addUser(name: string, options: GrantOptions & PasswordOptions): Promise<void> {
  const [password = ''] = await readSecrets([NEW_PASSWORD], options.passwordStdin);
  await createClient().call('users/add', { name, password, grants: grantsOf(options) });
}

export async function changeLevels(
  operation: 'users/grant' | 'users/revoke',
  name: string,
  options: GrantOptions,
): Promise<void> {
  await createClient().call(operation, { name, grants: grantsOf(options) });
}

export async function changePassword(name: string, { passwordStdin }: PasswordOptions): Promise<void> {
  const client = createClient();
  const { administers } = await client.call('users/me', {});
  const asked = administers ? [NEW_PASSWORD] : [PRESENT_PASSWORD, NEW_PASSWORD];
  const [password = '', currentPassword] = (await readSecrets(asked, passwordStdin)).reverse();
  await client.call('users/set-password', { name, password, currentPassword });
}

export async function removeUser(name: string): Promise<void> {
  await createClient().call('users/remove', { name });
}

export async function listUsers(json: boolean): Promise<void> {
  const answer = await createClient().call('users/list', {});
  const rows = answer.users.flatMap(({ name, grants }) =>
    grants.length > 0 ? grants.map(({ level, group }) => [name, level, group]) : [[name, '-', '-']],
  );
  if (json) printJson(answer);
  else if (rows.length > 0) printLines(formatTable([TITLES.map(say), ...rows]));
  else {
    printNote(
      say({
        en: 'There are no users. `yakan user add` adds one.',
        ja: 'ユーザーはいません。`yakan user add` で追加できます。',
      }),
    );
  }
}

function grantsOf({ level: levels, group: groups = [EVERY_GROUP] }: GrantOptions): Grant[] {
  return levels.flatMap((level) => groups.map((group) => ({ level, group })));
}
