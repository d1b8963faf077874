import { constants } from 'node:fs';
import { access, stat } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import { fileFault, systemError, withFile } from '../failure.ts';

/** Joins without tidying, since `link/..` is not the folder that holds the link. */
export function pathFrom(folder: string, path: string): string {
  return isAbsolute(path) ? path : `${folder.replace(/\/$/, '')}/${path}`;
}

/** `wkp`, or else the home, or else the root. */
export async function chooseWorkPath(workPath: string | undefined, home: string): Promise<string> {
  if (workPath === undefined) {
    return access(`${home}/.`, constants.X_OK).then(
      () => home,
      () => '/',
    );
  }
  if (!isAbsolute(workPath)) {
    throw fileFault('wkp', workPath, { en: 'it must be a full path', ja: '絶対パスで指定してください' });
  }
  await withFile('wkp', workPath, () => access(`${workPath}/.`, constants.X_OK));
  return workPath;
}

/** It does not open the file: that would block on a FIFO, or end its writer's wait. */
export async function checkAccess(path: string, mode: number): Promise<void> {
  if ((await stat(path)).isDirectory()) throw systemError('EISDIR');
  await access(path, mode);
}
