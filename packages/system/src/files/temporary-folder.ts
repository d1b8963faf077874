import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export interface TemporaryFolder {
  readonly dir: string;
  /** Returns once the folder, and an embedded database in its `database` folder, are gone. */
  remove(): Promise<void>;
}

/**
 * Waits for the end of its input, which comes when this process closes it or dies in any way. The
 * server gets an immediate shutdown, and removes its lock file last.
 */
const JANITOR = `
read -r _
lock=$1/database/data/postmaster.pid
if [ -f "$lock" ] && read -r pid < "$lock" && ps_name=$(cat "/proc/$pid/comm" || ps -o comm= -p "$pid"); then
  case $ps_name in *postgres) kill -QUIT "$pid" ;; esac
  tries=500
  while [ -f "$lock" ] && kill -0 "$pid" && [ $((tries -= 1)) -gt 0 ]; do sleep 0.01; done
fi
rm -rf -- "$1" || { sleep 2; rm -rf -- "$1"; }
`;

/** A private folder that does not outlive this process, even if that is killed with SIGKILL. */
export function createTemporaryFolder(prefix: string): TemporaryFolder {
  const dir = mkdtempSync(join(resolve(tmpdir()), prefix));
  const janitor = spawn('/bin/sh', ['-c', JANITOR, 'yakan-janitor', dir], {
    cwd: '/',
    env: { PATH: `/usr/bin:/bin:${process.env['PATH'] ?? ''}` },
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const ended = once(janitor, 'exit');
  return {
    dir,
    async remove() {
      janitor.stdin.destroy();
      await ended;
    },
  };
}
