import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unit } from '../../packages/scheduler/src/engine.fixture.ts';
import { createTestFolder } from './folders.ts';

const SCRIPT = `#!/bin/sh
cd "$(dirname "$0")" || exit 99
name=$(echo "$AJSJOBNAME" | tr / _)
echo "$AJSJOBNAME" >> starts
echo "attempt $(grep -cx "$AJSJOBNAME" starts)"
while [ -e "block$name" ]; do sleep 0.02; done
exit "$(cat "code$name" 2>/dev/null || echo 0)"
`;

/** Real jobs whose length and exit code a test decides, by their full names. */
export class PuppetJobs {
  readonly dir = createTestFolder();
  readonly #script = this.script('job.sh', SCRIPT);

  /** A definition. Codes 1 to 4 are warnings. */
  job(name: string, ...keys: string[]): string {
    return unit(name, 'j', `sc="${this.#script}"`, 'wth=0', 'tho=4', ...keys);
  }

  jobs(names: string): string[] {
    return names.split(' ').map((name) => this.job(name));
  }

  /** Writes an executable, and gives its path. */
  script(name: string, text: string): string {
    writeFileSync(join(this.dir, name), text, { mode: 0o755 });
    return join(this.dir, name);
  }

  exitWith(path: string, code: number): void {
    writeFileSync(this.#file('code', path), String(code));
  }

  /** The job runs until `unblock`. */
  block(path: string): void {
    writeFileSync(this.#file('block', path), '');
  }

  unblock(path: string): void {
    rmSync(this.#file('block', path));
  }

  unblockAll(): void {
    for (const name of readdirSync(this.dir)) if (name.startsWith('block')) rmSync(join(this.dir, name));
  }

  /** The processes that have really started within a jobnet, in order: `a sub/b`. */
  starts(jobnet: string): string {
    const file = join(this.dir, 'starts');
    const paths = existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
    return paths
      .flatMap((path) => (path.startsWith(`${jobnet}/`) ? [path.slice(jobnet.length + 1)] : []))
      .join(' ');
  }

  #file(kind: string, path: string): string {
    return join(this.dir, kind + path.replaceAll('/', '_'));
  }
}
