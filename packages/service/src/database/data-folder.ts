import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { syncFolder } from '@yakan/system/files/atomic-write.ts';
import { execa } from 'execa';
import { verbatim } from '@yakan/core-model';
import { dataPathFor, handOver, initdbAccount } from './account.ts';
import { cannotStart } from './embedded-error.ts';

export const DATABASE_USER = 'yakan';
export const MAJOR_VERSION = '18';

/** No PG* variable or locale of the caller reaches the server. */
export const SERVER_ENVIRONMENT = { PATH: '/usr/bin:/bin', LC_ALL: 'C', TZ: 'UTC' };

const UNFINISHED_PREFIX = 'unfinished-';

export function dataDirOf(databaseDir: string): string {
  return join(databaseDir, 'data');
}

/** The data folder gets its name only once it is whole, so a crash here costs nothing. */
export async function createDataFolder(
  dataDir: string,
  binariesDir: string,
  durable: boolean,
): Promise<void> {
  const parent = dirname(dataDir);
  for (const name of fs.readdirSync(parent)) {
    if (name.startsWith(UNFINISHED_PREFIX)) remove(join(parent, name));
  }
  const unfinished = fs.mkdtempSync(join(parent, UNFINISHED_PREFIX));
  try {
    await initdb(unfinished, binariesDir, durable);
    fs.renameSync(unfinished, dataDir);
  } finally {
    remove(unfinished);
  }
  if (durable) await syncFolder(parent);
}

async function initdb(dir: string, binariesDir: string, durable: boolean): Promise<void> {
  const account = initdbAccount();
  handOver(dir, account);
  const options = [
    `--pgdata=${dataPathFor(account, dir)}`,
    `--username=${DATABASE_USER}`,
    '--encoding=UTF8',
    '--locale=C',
    // The mode of the folder that holds the socket is the authentication.
    '--auth-local=trust',
    '--auth-host=reject',
    // Unlike shared memory, files leave nothing behind after a kill, and systemd does not remove them at logout.
    '--set=dynamic_shared_memory_type=mmap',
    ...(durable ? [] : ['--no-sync', '--no-data-checksums']),
  ];
  const result = await execa(join(binariesDir, 'initdb'), options, {
    ...account,
    cwd: dir,
    env: SERVER_ENVIRONMENT,
    extendEnv: false,
    stdin: 'ignore',
    reject: false,
  });
  if (result.failed) throw cannotStart(verbatim(result.stderr || (result.shortMessage ?? 'initdb')));
}

export function checkMajor(dataDir: string): void {
  const found = fs.readFileSync(join(dataDir, 'PG_VERSION'), 'utf8').trim();
  if (found === MAJOR_VERSION) return;
  throw cannotStart(
    {
      en: `${dataDir} belongs to PostgreSQL ${found}, and this Yakan brings PostgreSQL ${MAJOR_VERSION}.`,
      ja: `${dataDir} は PostgreSQL ${found} のデータですが、この Yakan に付属するのは PostgreSQL ${MAJOR_VERSION} です。`,
    },
    {
      en: 'Use the version of Yakan that made it, or convert the folder with pg_upgrade. It has not been changed.',
      ja: 'データを作成したバージョンの Yakan を使うか、pg_upgrade で変換してください。データは変更していません。',
    },
  );
}

/** An initdb whose starter was killed may still be writing there. */
function remove(dir: string): void {
  fs.rmSync(dir, { recursive: true, force: true, maxRetries: 10 });
}
