import { constants } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { requireRegularFile } from '@yakan/core-model';

export interface InputFile {
  readonly path: string;
  readonly handle: FileHandle;
  readonly size: number;
}

/** Its size must be known before it is sent, so it cannot be a FIFO. */
export async function openInput(path: string, limit: number): Promise<InputFile> {
  const handle = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = await handle.stat();
    requireRegularFile(stats.isFile() || path === '/dev/null', stats.size, limit);
    return { path, handle, size: stats.size };
  } catch (error) {
    await handle.close();
    throw error;
  }
}

export async function readInput(path: string, limit: number): Promise<Buffer> {
  const { handle } = await openInput(path, limit);
  return handle.readFile().finally(() => handle.close());
}
