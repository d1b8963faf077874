import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { systemErrorCode } from '../../packages/core-model/src/index.ts';
import { createTestFolder } from '../support/folders.ts';

const mountThen = (command: string, dir: string, forDatabase: boolean) => [
  // In a user namespace, root could not give the embedded database a user of its own.
  ...(forDatabase && process.geteuid() === 0 ? [] : ['--map-root-user']),
  ...['--mount', 'sh', '-c'],
  `mount -t tmpfs -o size=${forDatabase ? 100 : 1}m yakan "$0" && ${command}`,
  dir,
];

/** Containers and some distributions let nobody make namespaces. */
export function mayMount({ forDatabase = false } = {}): boolean {
  const may = spawnSync('unshare', mountThen('true', createTestFolder(), forDatabase)).status === 0;
  if (!may) process.stderr.write('Left out, since this user may not mount a file system: a full disk\n');
  return may;
}

/**
 * A file system of 1 MiB, or 100 for a database. It is mounted in a namespace of its own and reached through /proc, so the
 * host's mounts never change, and it goes with its holder, which ends at the latest with this process.
 */
export async function mountSmallDisk({ forDatabase = false } = {}) {
  const mountPoint = createTestFolder();
  const holder = spawn('unshare', mountThen('echo && exec cat', mountPoint, forDatabase));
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
