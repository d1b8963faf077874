import { randomBytes } from 'node:crypto';
import type { KeyFile } from './secrets.ts';

export function newKeyFile(): KeyFile {
  let keys: readonly Buffer[] = [randomBytes(32)];
  return { path: 'secret-key', read: () => keys, write: (changed) => void (keys = changed) };
}
