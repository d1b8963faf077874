import { statfsSync, statSync } from 'node:fs';
import { type DiskSpace, diskSpaceOf } from '@yakan/core-model';

/** One entry for each file system, named by the first of these folders on it. A folder that cannot be looked at is left out. */
export function measureDisks(folders: readonly string[]): DiskSpace[] {
  const byDevice = new Map<number, DiskSpace>();
  for (const folder of folders) {
    try {
      const { dev } = statSync(folder);
      if (!byDevice.has(dev)) byDevice.set(dev, diskSpaceOf(folder, statfsSync(folder)));
    } catch {
      continue;
    }
  }
  return [...byDevice.values()];
}
