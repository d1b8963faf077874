import { lstat, open, truncate, unlink, type FileHandle } from 'node:fs/promises';
import { systemErrorCode } from '@yakan/core-model';
import { OWN_FILES } from '../../files/files.ts';
import { checkWritable } from '../../files/input-files.ts';
import type { Reply } from '../../http/exchange.ts';
import type { HttpParameters } from './parameters.ts';
import { HttpFault, step } from './return-codes.ts';

/** JP1's, whatever the umask. A file that exists keeps its own. */
const RESULT_FILE_MODE = 0o644;

/** So that an earlier run's status cannot pass for this one's. */
export async function clearStatus({ statusFile }: HttpParameters): Promise<void> {
  await step('result-file', statusFile, async () => {
    const file = await OWN_FILES.stat(statusFile).catch(() => undefined);
    if (file?.kind !== 'file') return;
    // A link, or a file in a folder that the user cannot change, is emptied instead.
    if ((await lstat(statusFile)).isSymbolicLink()) await truncate(statusFile);
    else await unlink(statusFile).catch(() => truncate(statusFile));
  });
}

/** Before anything is sent: a request may not be repeatable, and its reply must not be lost. */
export async function checkResultFiles({ statusFile, headerFile, bodyFile }: HttpParameters): Promise<void> {
  const paths = [statusFile, headerFile, bodyFile ?? []].flat();
  for (const [index, path] of paths.entries()) {
    const regular = await step('result-file', path, () => checkWritable(OWN_FILES, path));
    if (!regular || paths.indexOf(path) === index) continue;
    throw new HttpFault('result-file', {
      en: `${path} is named by more than one of htstf, htrhf and htrbf`,
      ja: `${path} が htstf、htrhf、htrbf で重複しています`,
    });
  }
}

/** A body that is not whole is taken out again. */
export async function storeReply(job: HttpParameters, { status, bytes: head, body }: Reply): Promise<void> {
  await store(job.statusFile, Buffer.from(`HTTP-Status-Code=${status}\n`));
  if (job.bodyFile === undefined) return store(job.headerFile, head, body);
  await store(job.headerFile, head);
  await store(job.bodyFile, Buffer.alloc(0), body);
}

async function store(
  path: string,
  start: Buffer,
  rest: AsyncIterable<Buffer> | Buffer[] = [],
): Promise<void> {
  const writing = <T>(work: () => Promise<T>): Promise<T> => step('not-stored', path, work);
  const file = await writing(() => create(path));
  try {
    await writing(() => file.writeFile(start));
    for await (const chunk of rest) await writing(() => file.writeFile(chunk));
  } catch (error) {
    await file.truncate(start.length).catch(() => undefined);
    throw error;
  } finally {
    await writing(() => file.close());
  }
}

async function create(path: string): Promise<FileHandle> {
  try {
    const file = await open(path, 'wx', RESULT_FILE_MODE);
    // Some network file systems have no modes.
    await file.chmod(RESULT_FILE_MODE).catch(() => undefined);
    return file;
  } catch (error) {
    if (systemErrorCode(error) !== 'EEXIST') throw error;
    return open(path, 'w', RESULT_FILE_MODE);
  }
}
