import type { DiskSpace } from '@yakan/core-model';
import { measureDisks } from '@yakan/executor';
import type { Home } from './home.ts';

/** Each file system that holds a part of the home. */
export function homeDisks({ dir, databaseDir, spoolDir, outputDir, logDir }: Home): DiskSpace[] {
  return measureDisks([dir, databaseDir, spoolDir, outputDir, logDir]);
}
