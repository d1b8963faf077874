/** A file is made under another name and then renamed, so a reader sees the old one or the new, never a part. */
import { renameSync, rmSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

/** A hidden name beside `path`, on the same file system, for what is not complete yet. */
export function draftOf(path: string): string {
  return join(dirname(path), `.${basename(path)}.${process.pid}.partial`);
}

/**
 * `write` makes the draft, and syncs it if it must survive a power cut. A file with a single writer may
 * have a fixed `draft`, so that crashes leave no more than one.
 */
export function writeAtomicallySync(
  file: string,
  write: (draft: string) => void,
  draft = draftOf(file),
): void {
  try {
    write(draft);
    renameSync(draft, file);
  } catch (error) {
    rmSync(draft, { force: true });
    throw naming(file, draft, error);
  }
}

export async function writeAtomically(
  file: string,
  write: (draft: string) => Promise<void>,
  draft = draftOf(file),
): Promise<void> {
  try {
    await write(draft);
    await rename(draft, file);
  } catch (error) {
    await rm(draft, { force: true });
    throw naming(file, draft, error);
  }
}

/** Whoever is told of the failure knows the file, and has never heard of its draft. */
function naming(file: string, draft: string, error: unknown): unknown {
  if (typeof error === 'object' && error !== null && 'path' in error && error.path === draft)
    error.path = file;
  return error;
}

/** Makes the names in a folder survive a power cut. */
export async function syncFolder(path: string): Promise<void> {
  const folder = await open(path);
  await folder.sync().finally(() => folder.close());
}
