import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import { OLDEST_MAJOR } from '@yakan/store';
import { execa } from 'execa';
import { serverAccount } from './account.ts';
import { SERVER_ENVIRONMENT } from './data-folder.ts';

/**
 * The folder of the host's own `postgres` and `initdb`, whose security updates do not wait for Yakan's.
 * Data opens only with the major version that made it. New data can have any that is supported.
 */
export async function hostPrograms(
  major?: number,
  folders = [...(process.env.PATH ?? '').split(delimiter), ...packageFolders()],
): Promise<string | undefined> {
  for (const folder of folders.filter(isAbsolute)) {
    if (!existsSync(join(folder, 'postgres'))) continue;
    const real = dirname(realpathSync(join(folder, 'postgres')));
    const found = existsSync(join(real, 'initdb')) ? await majorVersionIn(real) : 0;
    if (major === undefined ? found >= OLDEST_MAJOR : found === major) return real;
  }
  return undefined;
}

/** Debian's and Red Hat's packages keep the server off PATH. The newest comes first. */
export function packageFolders(usr = '/usr'): string[] {
  const versionsIn = (parent: string, pattern: RegExp): string[] =>
    (existsSync(parent) ? readdirSync(parent) : [])
      .filter((name) => pattern.test(name))
      .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
      .map((name) => join(parent, name, 'bin'));
  return [...versionsIn(join(usr, 'lib/postgresql'), /^\d+$/), ...versionsIn(usr, /^pgsql-\d+$/)];
}

/** Asked as the server's user, for whom a program below one of root's closed folders does not run. */
async function majorVersionIn(folder: string): Promise<number> {
  const { stdout } = await execa(join(folder, 'postgres'), ['--version'], {
    ...serverAccount(),
    cwd: '/',
    env: SERVER_ENVIRONMENT,
    extendEnv: false,
    stdin: 'ignore',
    reject: false,
  });
  return Number(/^postgres \(PostgreSQL\) (\d+)\./.exec(stdout)?.[1]);
}
