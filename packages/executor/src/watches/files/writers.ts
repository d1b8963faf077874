import { constants, lstatSync, readdirSync, readlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { type FileFacts, OWN_FILES } from '../../files/files.ts';

const ROOT = 0;

/** Who had which file open for writing, at one moment. */
export interface Writers {
  /** `path` has no symbolic link in it. `unknown` where a writer would be hidden from this process. */
  stateOf(path: string, file: FileFacts): Promise<'open' | 'closed' | 'unknown'>;
}

/** Reads /proc. Only descriptors of a wanted name are followed, since any other may lead to a dead mount. */
export async function findWriters(): Promise<Writers> {
  const processes = process.platform === 'linux' ? orNothing(() => readdirSync('/proc')) : undefined;
  const byName = new Map<string, string[]>();
  for (const pid of processes?.filter((name) => /^\d+$/.test(name)) ?? []) {
    for (const descriptor of orNothing(() => readdirSync(`/proc/${pid}/fd`)) ?? []) {
      const link = `/proc/${pid}/fd/${descriptor}`;
      const target = orNothing(() => readlinkSync(link));
      // The link's own mode is that in which the file was opened.
      if (
        !target?.startsWith('/') ||
        ((orNothing(() => lstatSync(link).mode) ?? 0) & constants.S_IWUSR) === 0
      )
        continue;
      const links = byName.get(basename(target)) ?? [];
      byName.set(basename(target), links);
      links.push(link);
    }
    await setImmediate();
  }
  return {
    async stateOf(path, { device, inode, owner }) {
      for (const link of byName.get(basename(path)) ?? []) {
        const open = await OWN_FILES.stat(link).catch(() => undefined);
        if (open?.device === device && open.inode === inode) return 'open';
      }
      return processes && [ROOT, owner].includes(process.geteuid?.() ?? NaN) ? 'closed' : 'unknown';
    },
  };
}

/** A process may end at any moment, and another user's is closed to all but root. */
function orNothing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
