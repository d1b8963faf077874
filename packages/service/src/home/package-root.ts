import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder that holds dist/, migrations/ and examples/: an installed package, or the checkout. */
export function packageRoot(): string {
  const here = dirname(fileURLToPath(import.meta.url));
  for (let folder = here; folder !== dirname(folder); folder = dirname(folder)) {
    if (manifestIn(folder)?.name === 'yakan') return folder;
  }
  throw new Error(`No package.json of yakan lies above ${here}.`);
}

export function packageVersion(): string {
  return String(manifestIn(packageRoot())?.version);
}

/** `yakan` and the classic commands. */
export function commandNames(): string[] {
  return readdirSync(join(packageRoot(), 'dist')).flatMap((file) => /^.*(?=\.js$)/.exec(file) ?? []);
}

/** The script of `yakan` or of a classic command, to be run by `process.execPath`. */
export function commandScript(name: string): string {
  return join(packageRoot(), 'dist', `${name}.js`);
}

export function migrationsDir(): string {
  return join(packageRoot(), 'migrations');
}

/** The programs that an agent starts. */
export function programsDir(): string {
  return join(packageRoot(), 'dist', 'programs');
}

interface Manifest {
  readonly name?: string;
  readonly version?: string;
}

function manifestIn(folder: string): Manifest | undefined {
  const file = join(folder, 'package.json');
  return existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as Manifest) : undefined;
}
