import { join } from 'node:path';
import { outputFileName, type AttemptId, type OutputStream } from '@yakan/core-model';

export type KeptOutput = Readonly<Record<OutputStream, string>>;

export function keptOutput(outputDir: string, id: AttemptId): KeptOutput {
  return {
    stdout: join(outputDir, outputFileName(id, 'stdout')),
    stderr: join(outputDir, outputFileName(id, 'stderr')),
  };
}
