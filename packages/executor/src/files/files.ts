import { constants, type BigIntStats } from 'node:fs';
import {
  access,
  lstat,
  mkdir,
  open,
  readdir,
  readlink,
  realpath,
  rename,
  rmdir,
  stat,
  truncate,
  unlink,
  writeFile,
} from 'node:fs/promises';

export interface FileFacts {
  readonly kind: 'file' | 'folder' | 'other';
  readonly size: number;
  readonly device: string;
  readonly inode: string;
  /** The permission bits. */
  readonly mode: number;
  /** Differs between two files, and once one has been written to. */
  readonly stamp: string;
  readonly owner: number;
  /** Milliseconds since the epoch, with a fraction. */
  readonly modifiedAt: number;
  readonly bornAt: number;
  /** It is open, and has no name any more. */
  readonly isDeleted: boolean;
}

export interface OpenFile {
  stat(): Promise<FileFacts>;
  /** Fewer bytes at the end of the file. */
  read(position: number, length: number): Promise<Buffer>;
  /** Where it really lies. On Linux that is asked of the open file, so no link that is swapped meanwhile misleads it. */
  realpath(): Promise<string>;
  close(): Promise<void>;
}

/**
 * The file system as one OS user sees it. The agent touches a file that a job names only through this,
 * so the kernel checks that user's rights in the very call that uses the path.
 */
export interface Files {
  stat(path: string): Promise<FileFacts>;
  access(path: string, mode: number): Promise<void>;
  realpath(path: string): Promise<string>;
  list(folder: string): Promise<string[]>;
  /** Opens the file for appending, which creates it if it is missing, and closes it. */
  create(path: string): Promise<FileFacts>;
  truncate(path: string): Promise<void>;
  /** It must not exist yet, and nobody else can enter it. */
  makeFolder(path: string): Promise<void>;
  /** It must not exist yet. The umask applies. */
  createNew(path: string, mode: number): Promise<void>;
  append(path: string, bytes: Uint8Array): Promise<void>;
  /** Gives a file its name, once its content is on the disk. */
  replace(from: string, to: string): Promise<void>;
  /** A file, or an empty folder. */
  remove(path: string): Promise<void>;
  /** For reading. It never waits for the writer of a FIFO. */
  open(path: string): Promise<OpenFile>;
}

const { O_APPEND, O_CREAT, O_NOFOLLOW, O_NONBLOCK, O_RDONLY, O_WRONLY } = constants;

/** With the rights of this process. */
export const OWN_FILES: Files = {
  stat: async (path) => factsOf(await stat(path, { bigint: true })),
  access: (path, mode) => access(path, mode),
  realpath: (path) => realpath(path),
  list: (folder) => readdir(folder),
  async create(path) {
    const handle = await open(path, O_WRONLY | O_APPEND | O_CREAT | O_NONBLOCK);
    return factsOf(await handle.stat({ bigint: true }).finally(() => handle.close()));
  },
  truncate: (path) => truncate(path),
  makeFolder: (path) => mkdir(path, 0o700),
  createNew: (path, mode) => writeFile(path, '', { flag: 'wx', mode }),
  append: (path, bytes) => writeFile(path, bytes, { flag: O_WRONLY | O_APPEND | O_NOFOLLOW | O_NONBLOCK }),
  async replace(from, to) {
    const handle = await open(from, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
    await handle.sync().finally(() => handle.close());
    await rename(from, to);
  },
  remove: async (path) => ((await lstat(path)).isDirectory() ? rmdir(path) : unlink(path)),
  async open(path) {
    const handle = await open(path, O_RDONLY | O_NONBLOCK);
    return {
      stat: async () => factsOf(await handle.stat({ bigint: true })),
      async read(position, length) {
        const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, position);
        return buffer.subarray(0, bytesRead);
      },
      realpath: () =>
        process.platform === 'linux' ? readlink(`/proc/self/fd/${handle.fd}`) : realpath(path),
      close: () => handle.close(),
    };
  },
};

export async function readStart(files: Files, path: string, length: number): Promise<Buffer> {
  const file = await files.open(path);
  return file.read(0, length).finally(() => file.close());
}

function factsOf(stats: BigIntStats): FileFacts {
  const kind = stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : 'other';
  const { size, dev, ino, mode, mtimeNs } = stats;
  const stamp = [dev, ino, size, mtimeNs].join(':');
  return {
    kind,
    size: Number(size),
    device: String(dev),
    inode: String(ino),
    mode: Number(mode) & 0o777,
    stamp,
    owner: Number(stats.uid),
    modifiedAt: Number(stats.mtimeNs / 1000n) / 1000,
    bornAt: Number(stats.birthtimeNs / 1000n) / 1000,
    isDeleted: stats.nlink === 0n,
  };
}
