import { constants } from 'node:fs';
import { delimiter } from 'node:path';
import { readStart, type Files } from '../files/files.ts';
import { checkAccess, pathFrom } from '../files/input-files.ts';

/** As much of a file as Linux reads to find its interpreter. */
const HEAD_BYTES = 256;

/** Looks for `sc` in the work path and then, if it is a bare name, on PATH. */
export async function findProgram(
  files: Files,
  name: string,
  workPath: string,
  searchPath = '',
): Promise<string | undefined> {
  const near = pathFrom(workPath, name);
  if (name.includes('/') || (await isFile(files, near))) return near;
  let unusable: string | undefined;
  for (const folder of searchPath.split(delimiter)) {
    const path = pathFrom(pathFrom(workPath, folder), name);
    if (!(await isFile(files, path))) continue;
    if ((await whyNotExecutable(files, path)) === undefined) return path;
    unusable ??= path;
  }
  return unusable;
}

export function whyNotExecutable(files: Files, path: string): Promise<unknown> {
  return checkAccess(files, path, constants.X_OK).catch((error: unknown) => error);
}

export async function readHead(files: Files, path: string): Promise<string> {
  return (await readStart(files, path, HEAD_BYTES)).toString();
}

async function isFile(files: Files, path: string): Promise<boolean> {
  return (await files.stat(path).catch(() => undefined))?.kind === 'file';
}
