import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import { execa } from 'execa';
import { serverAccount } from './account.ts';
import { MAJOR_VERSION, SERVER_ENVIRONMENT } from './data-folder.ts';

/** Debian's and Red Hat's packages keep the server off PATH. */
const PACKAGE_FOLDERS = [`/usr/lib/postgresql/${MAJOR_VERSION}/bin`, `/usr/pgsql-${MAJOR_VERSION}/bin`];

/**
 * The folder of the host's own `postgres` and `initdb`, whose security updates do not wait for Yakan's.
 * Only the major version that Yakan brings will do, so that a home opens with either.
 */
export async function hostPrograms(searchPath = process.env.PATH ?? ''): Promise<string | undefined> {
  for (const folder of [...searchPath.split(delimiter).filter(isAbsolute), ...PACKAGE_FOLDERS]) {
    if (!existsSync(join(folder, 'postgres'))) continue;
    const real = dirname(realpathSync(join(folder, 'postgres')));
    if (existsSync(join(real, 'initdb')) && (await majorVersionIn(real)) === MAJOR_VERSION) return real;
  }
  return undefined;
}

/** Asked as the server's user, for whom a program below one of root's closed folders does not run. */
async function majorVersionIn(folder: string): Promise<string | undefined> {
  const { stdout } = await execa(join(folder, 'postgres'), ['--version'], {
    ...serverAccount(),
    cwd: '/',
    env: SERVER_ENVIRONMENT,
    extendEnv: false,
    stdin: 'ignore',
    reject: false,
  });
  return /^postgres \(PostgreSQL\) (\d+)\./.exec(stdout)?.[1];
}
