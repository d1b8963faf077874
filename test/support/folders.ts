import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';

/** Removed, with all it holds, when jest ends. */
export function testRunDir(): string {
  const dir = process.env['TEST_RUN_DIR'];
  if (dir === undefined) throw new Error('The global setup of jest.config.js has not run.');
  return dir;
}

/** An empty mode-700 folder that needs no cleaning up. */
export function createTestFolder(): string {
  return mkdtempSync(join(testRunDir(), 't-'));
}
