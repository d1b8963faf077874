import { createReadStream, createWriteStream, writeFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { PRIVATE_FILE_MODE } from '../spool/private-folder.ts';
import { spoolFault } from '../spool/spool.ts';
import type { Script } from './program.ts';

/** The continuation is copied as bytes, whatever its encoding and size. */
export async function writeScript(path: string, { text, continuation }: Script): Promise<void> {
  try {
    writeFileSync(path, `${text}\n`, { mode: PRIVATE_FILE_MODE });
    if (continuation === undefined) return;
    await pipeline(createReadStream(continuation), createWriteStream(path, { flags: 'a' }));
  } catch (error) {
    throw spoolFault(path, error);
  }
}
