import { userInfo } from 'node:os';
import { isAbsolute } from 'node:path';

export const STANDARD_SHELL = '/bin/sh';

/** The OS user that jobs run as. */
export interface Account {
  readonly name: string;
  readonly home: string;
  readonly loginShell: string;
}

export function currentAccount(environment: Readonly<Record<string, string | undefined>>): Account {
  const entry = passwordEntry();
  const shell = entry?.shell ?? '';
  return {
    name: entry?.username ?? String(process.getuid?.()),
    home: [environment.HOME, entry?.homedir].find((home) => home !== undefined && isAbsolute(home)) ?? '/',
    // A service account's shell refuses logins, and would refuse every job.
    loginShell: shell === '' || /\/(nologin|false)$/.test(shell) ? STANDARD_SHELL : shell,
  };
}

/** A container may run under a user ID that has no entry. */
function passwordEntry(): { username: string; homedir: string; shell: string | null } | undefined {
  try {
    return userInfo();
  } catch {
    return undefined;
  }
}
