import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundlePrograms } from '../../../scripts/bundle-programs.js';

/** Bundles the agent's programs for this test file, into a folder that is closed to other users. */
export function usePrograms() {
  const programsDir = mkdtempSync(join(tmpdir(), 'yakan-programs-'));
  beforeAll(() => bundlePrograms(programsDir));
  afterAll(() => rmSync(programsDir, { recursive: true }));
  return programsDir;
}

const isRoot = process.geteuid?.() === 0;

export function describeAsRoot(name: string, body: () => void) {
  if (!isRoot) process.stderr.write(`Left out, since only root can change user: ${name}\n`);
  (isRoot ? describe : describe.skip)(name, body);
}
