/**
 * PostgreSQL refuses to run as root, so root runs it under an ID that no account has: whoever shared
 * the ID could reach the data through /proc. The data stays in the home, below folders that this ID
 * cannot enter. The server inherits a descriptor of its data folder, and knows that folder only as
 * /proc/self/fd/3. This takes no more than a default container allows.
 */
import { closeSync, lchownSync, openSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { withCause } from '@yakan/core-model';
import { cannotStart, USE_EXTERNAL } from './embedded-error.ts';

export interface Account {
  readonly uid: number;
  readonly gid: number;
}

/** Above the IDs that useradd gives out, in a range that systemd leaves unused, and mapped in rootless containers. */
const SERVER_ACCOUNT: Account = { uid: 60952, gid: 60952 };

export function isRoot(): boolean {
  return process.geteuid?.() === 0;
}

/** `undefined` stands for the calling user. */
export function serverAccount(): Account | undefined {
  return isRoot() ? SERVER_ACCOUNT : undefined;
}

/** initdb insists on an account with a name. It borrows the one least likely to be running anything. */
export function initdbAccount(): Account | undefined {
  if (!isRoot()) return undefined;
  const accounts = readFileSync('/etc/passwd', 'utf8')
    .split('\n')
    .map((line) => line.split(':'));
  const [found] = ['bin', 'daemon', 'nobody'].flatMap((name) => accounts.filter(([user]) => user === name));
  return found === undefined ? SERVER_ACCOUNT : { uid: Number(found[2]), gid: Number(found[3]) };
}

/**
 * How a program with `dataDir` as its descriptor 3 must name that folder. Its working folder would not
 * do: before version 16, PostgreSQL leaves that to find its own path, and cannot come back.
 */
export function dataPathFor(account: Account | undefined, dataDir: string): string {
  return account === undefined ? dataDir : '/proc/self/fd/3';
}

/** The descriptor is open while `start` starts a program with it. */
export function withFolder<Program>(dir: string, start: (descriptor: number) => Program): Program {
  const descriptor = openSync(dir, 'r');
  try {
    return start(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Also mends a home that root has copied or restored. */
export function handOver(dir: string, account: Account | undefined): void {
  if (account === undefined || statSync(dir).uid === account.uid) return;
  try {
    changeOwner(dir, account);
  } catch (error) {
    throw cannotStart(
      withCause(
        {
          en: 'PostgreSQL does not run as root, and root cannot give it another user ID here',
          ja: 'PostgreSQL は root では動作しませんが、この環境では別のユーザー ID を割り当てられません',
        },
        error,
      ),
      {
        en: `Run Yakan as an ordinary user. ${USE_EXTERNAL.en}`,
        ja: `一般ユーザーで Yakan を実行してください。${USE_EXTERNAL.ja}`,
      },
    );
  }
}

/** The folder comes last, so that its owner tells whether the work was finished. */
function changeOwner(dir: string, account: Account): void {
  for (const entry of readdirSync(dir, { withFileTypes: true })) {
    const path = join(dir, entry.name);
    if (entry.isDirectory()) changeOwner(path, account);
    else lchownSync(path, account.uid, account.gid);
  }
  lchownSync(dir, account.uid, account.gid);
}
