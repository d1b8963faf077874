import { statfsSync } from 'node:fs';
import { databaseFull, diskShortage, diskSpaceOf, type YakanError } from '@yakan/core-model';
import type { Home } from './home.ts';

const MIB = 1024 * 1024;

/** `none`: nothing can be stored. `little`: no room for a new file of the write-ahead log, which stops the server. */
const ROOM = { none: { bytes: MIB, files: 10 }, little: { bytes: 32 * MIB, files: 100 } };

/** The error that names the cause, if the disk of the home's embedded database has only this much room. */
export function fullDatabaseDisk({ databaseDir }: Home, room: keyof typeof ROOM): YakanError | undefined {
  try {
    const disk = diskSpaceOf(databaseDir, statfsSync(databaseDir));
    const isFull = disk.freeBytes < ROOM[room].bytes || (disk.freeFiles ?? Infinity) < ROOM[room].files;
    const shortage = isFull ? diskShortage(disk) : undefined;
    return shortage && databaseFull(shortage.message);
  } catch {
    // The home has no embedded database, or is not this user's to look at.
    return undefined;
  }
}
