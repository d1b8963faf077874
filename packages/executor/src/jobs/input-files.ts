import { constants } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { YakanError } from '@yakan/core-model';

export interface InputFile {
  readonly path: string;
  readonly handle: FileHandle;
  readonly size: number;
}

/** Its size must be known before it is sent, so it cannot be a FIFO. */
export async function openInput(path: string, limit: number): Promise<InputFile> {
  const handle = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const stats = await handle.stat();
  if (path === '/dev/null' || (stats.isFile() && stats.size <= limit))
    return { path, handle, size: stats.size };
  await handle.close();
  throw new YakanError('limit-exceeded', {
    en: `it must be a regular file of at most ${limit} bytes`,
    ja: `${limit} バイト以下の通常ファイルを指定してください`,
  });
}

export async function readInput(path: string, limit: number): Promise<Buffer> {
  const { handle } = await openInput(path, limit);
  return handle.readFile().finally(() => handle.close());
}
