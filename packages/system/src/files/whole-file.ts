import { chmodSync, chownSync, existsSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { withCause, YakanError } from '@yakan/core-model';
import { writeAtomicallySync } from './atomic-write.ts';

/** After a crash or a full disk, the file is the old one or the new one. It keeps its mode. */
export function writeWholeFile(file: string, text: string | Uint8Array): void {
  const old = statSync(file, { throwIfNoEntry: false });
  // A device or a pipe can only be written to, and must not be replaced.
  if (old && !old.isFile()) {
    writeFileSync(file, text);
    return;
  }
  writeAtomicallySync(existsSync(file) ? realpathSync(file) : file, (draft) => {
    writeFileSync(draft, text, { flush: true, mode: old?.mode });
    // The umask has narrowed the mode, and root would otherwise take the file over.
    if (old && process.geteuid?.() === 0) chownSync(draft, old.uid, old.gid);
    if (old) chmodSync(draft, old.mode);
  });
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
