/** The small files that Yakan itself keeps in a home: tokens, addresses, peers, the user mapping. */
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { systemErrorCode } from '@yakan/core-model';

/** `undefined` for a file that is missing or empty. */
export function readLine(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8').trim() || undefined;
  } catch (error) {
    if (systemErrorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/**
 * A reader sees the old text or the new, never a part. Without `flush` a power cut may leave the file
 * empty, which suits only what every start writes anew.
 */
export function replaceFile(file: string, text: string | Buffer, { mode = 0o600, flush = true } = {}): void {
  const partial = `${file}.${process.pid}.partial`;
  writeFileSync(partial, text, { mode, flush });
  renameSync(partial, file);
}
