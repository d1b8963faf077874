import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { syncFolder } from '@yakan/system/files/atomic-write.ts';
import { execa } from 'execa';
import { verbatim } from '@yakan/core-model';
import { dataPathFor, handOver, initdbAccount, withFolder } from './account.ts';
import { cannotStart } from './embedded-error.ts';

export const DATABASE_USER = 'yakan';

/** No PG* variable or locale of the caller reaches the server. */
export const SERVER_ENVIRONMENT = { PATH: '/usr/bin:/bin', LC_ALL: 'C', TZ: 'UTC' };

const OWN_DEFAULTS = `
# Unlike shared memory, files leave nothing behind after a kill, and systemd does not remove them at logout.
dynamic_shared_memory_type = mmap
# Compiling a query would hold up the next job. Some hosts' builds do it by default.
jit = off
`;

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
    fs.appendFileSync(join(unfinished, 'postgresql.conf'), OWN_DEFAULTS, { flush: durable });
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
    durable ? '--data-checksums' : '--no-sync',
  ];
  const result = await withFolder(dir, (folder) =>
    execa(join(binariesDir, 'initdb'), options, {
      ...account,
      cwd: '/',
      env: SERVER_ENVIRONMENT,
      extendEnv: false,
      // execa takes any descriptor, though its types stop at 9.
      stdio: ['ignore', 'pipe', 'pipe', folder as 3],
      reject: false,
    }),
  );
  if (result.failed) throw cannotStart(verbatim(result.stderr || (result.shortMessage ?? 'initdb')));
}

/** PostgreSQL notes it in the folder. There is none before the folder is made. */
export function majorVersionOf(dataDir: string): number | undefined {
  return fs.existsSync(dataDir) ? Number(fs.readFileSync(join(dataDir, 'PG_VERSION'), 'utf8')) : undefined;
}

/** An initdb whose starter was killed may still be writing there. */
function remove(dir: string): void {
  fs.rmSync(dir, { recursive: true, force: true, maxRetries: 10 });
}
