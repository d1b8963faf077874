import type { Message } from './message.ts';
import { YakanError } from './yakan-error.ts';

/** What is left of the file system that holds a folder. */
export interface DiskSpace {
  readonly folder: string;
  readonly freeBytes: number;
  /** Absent where the file system has no limit on files. */
  readonly freeFiles?: number;
}

export interface DiskShortage {
  readonly level: 'warning' | 'error';
  readonly message: Message;
}

const MIB = 1024 * 1024;
const LOW = { error: { bytes: 100 * MIB, files: 1000 }, warning: { bytes: 1024 * MIB, files: 10_000 } };

export const DISK_ADVICE: Message = {
  en: 'Make room: on a full disk no job starts. To store less, lower `rg` of jobnets with much output, YAKAN_LOG_DAYS or YAKAN_EVENT_DAYS.',
  ja: '空きを確保してください。ディスクが一杯になるとジョブを開始できません。保存量は、ジョブネットの保存世代数（rg）、YAKAN_LOG_DAYS、YAKAN_EVENT_DAYS で減らせます。',
};

/** From the answer of statfs(2). */
export function diskSpaceOf(
  folder: string,
  { bavail, bsize, files, ffree }: Readonly<Record<'bavail' | 'bsize' | 'files' | 'ffree', number>>,
): DiskSpace {
  return { folder, freeBytes: bavail * bsize, freeFiles: files === 0 ? undefined : ffree };
}

export function freeSpaceText({ freeBytes }: DiskSpace): string {
  return `${Math.floor(freeBytes / MIB)} MiB`;
}

/** `margin` multiplies the limits. */
export function diskShortage(disk: DiskSpace, margin = 1): DiskShortage | undefined {
  const { folder, freeBytes, freeFiles = Infinity } = disk;
  const free = freeSpaceText(disk);
  for (const level of ['error', 'warning'] as const) {
    if (freeBytes < LOW[level].bytes * margin) {
      const message = {
        en: `${folder} has only ${free} free`,
        ja: `${folder} の空き容量が ${free} しかありません`,
      };
      return { level, message };
    }
    if (freeFiles < LOW[level].files * margin) {
      const message = {
        en: `${folder} has room for only ${freeFiles} more files`,
        ja: `${folder} に作成できるファイルは残り ${freeFiles} 個です`,
      };
      return { level, message };
    }
  }
  return undefined;
}

/** PostgreSQL's SQLSTATE `disk_full`. */
export const SQL_DISK_FULL = '53100';

const MAKE_ROOM: Message = {
  en: "Make room on that disk, but delete none of PostgreSQL's own files. Then run `yakan start`. What was committed is safe.",
  ja: 'そのディスクに空きを確保してから（PostgreSQL のファイルは削除しないでください）、`yakan start` を実行してください。コミット済みのデータは失われません。',
};

export function databaseFull(detail: Message): YakanError {
  return new YakanError(
    'database-full',
    {
      en: `The database's disk is full: ${detail.en}.`,
      ja: `データベースのディスクが一杯です: ${detail.ja}。`,
    },
    MAKE_ROOM,
  );
}
