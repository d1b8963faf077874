import { constants } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { delimiter } from 'node:path';
import { checkAccess, pathFrom } from './input-files.ts';

/** As much of a file as Linux reads to find its interpreter. */
const HEAD_BYTES = 256;

/** Looks for `sc` in the work path and then, if it is a bare name, on PATH. */
export async function findProgram(
  name: string,
  workPath: string,
  searchPath = '',
): Promise<string | undefined> {
  const near = pathFrom(workPath, name);
  if (name.includes('/') || (await isFile(near))) return near;
  let unusable: string | undefined;
  for (const folder of searchPath.split(delimiter)) {
    const path = pathFrom(pathFrom(workPath, folder), name);
    if (!(await isFile(path))) continue;
    if ((await whyNotExecutable(path)) === undefined) return path;
    unusable ??= path;
  }
  return unusable;
}

export function whyNotExecutable(path: string): Promise<unknown> {
  return checkAccess(path, constants.X_OK).catch((error: unknown) => error);
}

export async function readHead(path: string): Promise<string> {
  const file = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
    return buffer.toString('utf8', 0, bytesRead);
  } finally {
    await file.close();
  }
}

async function isFile(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isFile() === true;
}
