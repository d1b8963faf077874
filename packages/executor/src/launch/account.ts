import { userInfo } from 'node:os';
import { isAbsolute } from 'node:path';
import { YakanError } from '@yakan/core-model';
import { execa } from 'execa';
import type { Identity } from '../files/helper-protocol.ts';
import { systemTool } from '../system-tool.ts';

export const STANDARD_SHELL = '/bin/sh';

const GETENT_NOT_FOUND = 2;

/** An OS user that jobs run as. */
export interface Account {
  readonly name: string;
  readonly uid: number | undefined;
  readonly home: string;
  readonly loginShell: string;
  /** Absent for the agent's own user, for whom nothing changes. */
  readonly identity?: Identity;
}

export function currentAccount(environment: Readonly<Record<string, string | undefined>>): Account {
  const entry = passwordEntry();
  const uid = process.geteuid?.();
  return {
    name: entry?.username ?? String(uid),
    uid,
    home: firstAbsolute(environment.HOME, entry?.homedir),
    loginShell: usableShell(entry?.shell ?? ''),
  };
}

/** Asks the name service, so users of LDAP and the like are found, with the groups that they have now. */
export async function lookUpAccount(name: string): Promise<Required<Account> | undefined> {
  const ask = (tool: string, ...words: string[]): Promise<{ exitCode?: number; stdout: string }> =>
    execa(systemTool(tool), [...words, '--', name], { reject: false, stdin: 'ignore' });
  const [entry, memberships] = await Promise.all([ask('getent', 'passwd'), ask('id', '-G')]);
  const [found, , uid, gid, , home, shell = ''] = entry.stdout.split(':');
  // `getent` also takes a number for a user ID, which is not the name that a mapping allowed.
  if (entry.exitCode === GETENT_NOT_FOUND || (/^[\s\d+-]+$/.test(name) && found !== name)) return undefined;
  if (found === undefined || ![uid, gid, memberships.stdout].every((ids = '') => /^\d+( \d+)*$/.test(ids))) {
    throw new YakanError('bad-setting', {
      en: `cannot look up the OS user ${name}. Check getent passwd and id for it on the agent's host`,
      ja: `OS ユーザー ${name} の情報を取得できません。エージェントのホストで getent passwd と id の結果を確認してください`,
    });
  }
  const identity = { uid: Number(uid), gid: Number(gid), groups: memberships.stdout.split(' ').map(Number) };
  return {
    name: found,
    uid: identity.uid,
    home: firstAbsolute(home),
    loginShell: usableShell(shell),
    identity,
  };
}

function firstAbsolute(...homes: (string | undefined)[]): string {
  return homes.find((home) => home !== undefined && isAbsolute(home)) ?? '/';
}

/** A service account's shell refuses logins, and would refuse every job. */
function usableShell(shell: string): string {
  return shell === '' || /\/(nologin|false)$/.test(shell) ? STANDARD_SHELL : shell;
}

/** A container may run under a user ID that has no entry. */
function passwordEntry(): { username: string; homedir: string; shell: string | null } | undefined {
  try {
    return userInfo();
  } catch {
    return undefined;
  }
}
