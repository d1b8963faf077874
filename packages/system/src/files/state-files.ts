/** The small files that Yakan itself keeps in a home: tokens, addresses, peers, the user mapping. */
import { readFileSync, writeFileSync } from 'node:fs';
import { systemErrorCode } from '@yakan/core-model';
import { writeAtomicallySync } from './atomic-write.ts';

/** `undefined` for a file that is missing or empty. */
export function readLine(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8').trim() || undefined;
  } catch (error) {
    if (systemErrorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** Without `flush` a power cut may leave the file empty, which suits only what every start writes anew. */
export function replaceFile(file: string, text: string | Buffer, { mode = 0o600, flush = true } = {}): void {
  writeAtomicallySync(file, (draft) => writeFileSync(draft, text, { mode, flush }));
}
