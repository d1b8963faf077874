import { join } from 'node:path';
import type { BuiltIn } from '@yakan/core-model';

/** Each is a file `NAME.program.ts`, bundled into one script that needs nothing beside it. */
export type ProgramName = 'file-helper' | BuiltIn['kind'];

export function programPath(programsDir: string, name: ProgramName): string {
  return join(programsDir, `${name}.cjs`);
}
