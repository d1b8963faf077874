import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { systemErrorCode } from '@yakan/core-model';
import { createTestFolder } from '../support/folders.ts';

const mountThen = (command: string, dir: string) => [
  ...['--map-root-user', '--mount', 'sh', '-c'],
  `mount -t tmpfs -o size=1m yakan "$0" && ${command}`,
  dir,
];

/** Containers and some distributions let nobody make namespaces. */
export function mayMount(): boolean {
  return spawnSync('unshare', mountThen('true', createTestFolder())).status === 0;
}

/**
 * A file system of 1 MiB. It is mounted in a namespace of its own and reached through /proc, so the
 * host's mounts never change, and it goes with its holder, which ends at the latest with this process.
 */
export async function mountSmallDisk() {
  const mountPoint = createTestFolder();
  const holder = spawn('unshare', mountThen('echo && exec cat', mountPoint));
  await once(holder.stdout, 'data');
  const dir = join('/proc', String(holder.pid), 'root', mountPoint);
  const ballast = join(dir, 'ballast');
  return {
    dir,
    fill() {
      const file = openSync(ballast, 'a');
      try {
        for (;;) writeSync(file, Buffer.alloc(4096));
      } catch (error) {
        if (systemErrorCode(error) !== 'ENOSPC') throw error;
      } finally {
        closeSync(file);
      }
    },
    free: () => rmSync(ballast),
    unmount: () => (holder.stdin.end(), once(holder, 'exit')),
  };
}
