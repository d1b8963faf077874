import { constants } from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import { causeOf, factsOf, systemErrorCode, YakanError } from '@yakan/core-model';
import { fileFault, keyFault, systemError, withFile } from '../failure.ts';
import type { Files } from './files.ts';

/** Joins without tidying, since `link/..` is not the folder that holds the link. */
export function pathFrom(folder: string, path: string): string {
  return isAbsolute(path) ? path : `${folder.replace(/\/$/, '')}/${path}`;
}

/** `wkp`, or else the home, or else the root. */
export async function chooseWorkPath(
  files: Files,
  workPath: string | undefined,
  home: string,
): Promise<string> {
  if (workPath === undefined) {
    return files.access(`${home}/.`, constants.X_OK).then(
      () => home,
      (error: unknown) => {
        // Only the kernel's word that the home is unusable sends the job elsewhere.
        if (error instanceof YakanError || systemErrorCode(error) === undefined) throw error;
        return '/';
      },
    );
  }
  checkWorkPathName(workPath);
  await withFile('wkp', workPath, () => files.access(`${workPath}/.`, constants.X_OK));
  return workPath;
}

export function checkWorkPathName(workPath: string): void {
  if (!isAbsolute(workPath)) {
    throw fileFault('wkp', workPath, { en: 'it must be a full path', ja: '絶対パスで指定してください' });
  }
}

/** It does not open the file: that would block on a FIFO, or end its writer's wait. */
export async function checkAccess(files: Files, path: string, mode: number): Promise<void> {
  if ((await files.stat(path)).kind === 'folder') throw systemError('EISDIR');
  await files.access(path, mode);
}

/** Changes nothing on disk. Tells whether it is a regular file, or will be one once it is made. */
export async function checkWritable(files: Files, path: string): Promise<boolean> {
  try {
    await checkAccess(files, path, constants.W_OK);
    return (await files.stat(path)).kind === 'file';
  } catch (error) {
    if (systemErrorCode(error) !== 'ENOENT') throw error;
    await files.access(dirname(path), constants.W_OK | constants.X_OK);
    return true;
  }
}

/** For a pre-check: names the key and the file in any failure. */
export function tryFile<T>(key: string, path: string, use: (path: string) => Promise<T>): Promise<T> {
  return use(path).catch((error: unknown) => {
    const { en, ja } = causeOf(error);
    throw keyFault(
      { ...factsOf(error), key, path },
      {
        en: `cannot use ${path}: ${en}`,
        ja: `${path} を使用できません: ${ja}`,
      },
    );
  });
}
