import { join } from 'node:path';
import type { BuiltIn } from '@yakan/protocol/agent/protocol.ts';

/** The other files of this folder are entry points, each bundled into one script that needs nothing beside it. */
export type ProgramName = 'file-deputy' | BuiltIn['kind'];

export function programPath(programsDir: string, name: ProgramName): string {
  return join(programsDir, `${name}.cjs`);
}
