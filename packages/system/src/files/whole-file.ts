import {
  chmodSync,
  chownSync,
  existsSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { withCause, YakanError } from '@yakan/core-model';

/** A hidden name beside `path`, on the same file system, for what is not complete yet. */
export function draftOf(path: string): string {
  return join(dirname(path), `.${basename(path)}.${process.pid}.partial`);
}

/** After a crash or a full disk, the file is the old one or the new one. It keeps its mode. */
export function writeWholeFile(file: string, text: string | Uint8Array): void {
  const old = statSync(file, { throwIfNoEntry: false });
  // A device or a pipe can only be written to, and must not be replaced.
  if (old && !old.isFile()) {
    writeFileSync(file, text);
    return;
  }
  const target = existsSync(file) ? realpathSync(file) : file;
  const draft = draftOf(target);
  try {
    writeFileSync(draft, text, { flush: true, mode: old?.mode });
    // The umask has narrowed the mode, and root would otherwise take the file over.
    if (old && process.geteuid?.() === 0) chownSync(draft, old.uid, old.gid);
    if (old) chmodSync(draft, old.mode);
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Names the place in any failure of the system. */
export async function writingTo(place: string, work: () => void | Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (error instanceof YakanError) throw error;
    throw new YakanError(
      'bad-file',
      withCause({ en: `Cannot write ${place}`, ja: `${place} に書き込めません` }, error),
    );
  }
}
