import { chownSync, writeFileSync } from 'node:fs';
import { appendFile } from 'node:fs/promises';
import { withFile } from '../failure.ts';
import type { Files } from '../files/files.ts';
import type { Identity } from '../files/helper-protocol.ts';
import { PRIVATE_FILE_MODE } from '../spool/private-folder.ts';
import { spoolFault } from '../spool/spool.ts';
import type { Script } from './program.ts';

const CHUNK_BYTES = 256 * 1024;

/** Writes a file for a job, in a folder that only the agent can change. An owner can then open it. */
export function writeJobFile(path: string, text: string, owner?: Identity): void {
  try {
    writeFileSync(path, text, { mode: PRIVATE_FILE_MODE });
    if (owner !== undefined) chownSync(path, owner.uid, owner.gid);
  } catch (error) {
    throw spoolFault(path, error);
  }
}

/** The continuation is copied as bytes, whatever its encoding and size. */
export async function writeScript(script: Script, files: Files, owner?: Identity): Promise<void> {
  const { path, text, continuation } = script;
  writeJobFile(path, `${text}\n`, owner);
  if (continuation === undefined) return;
  const reading = <T>(use: () => Promise<T>): Promise<T> => withFile('sc', continuation, use);
  const source = await reading(() => files.open(continuation));
  try {
    const { size } = await reading(() => source.stat());
    for (let position = 0; position < size; position += CHUNK_BYTES) {
      const chunk = await reading(() => source.read(position, CHUNK_BYTES));
      await appendFile(path, chunk).catch((error: unknown) => {
        throw spoolFault(path, error);
      });
    }
  } finally {
    await source.close();
  }
}
