import { existsSync, type StatsFs, statfsSync, statSync } from 'node:fs';
import type { Home } from '../../home/home.ts';
import { type Finding, ok } from './finding.ts';

const MIB = 1024 * 1024;
const LOW = { error: { bytes: 100 * MIB, files: 1000 }, warning: { bytes: 1024 * MIB, files: 10_000 } };

/** One finding for each file system that holds a part of the home. */
export function checkDisks(home: Home): Finding[] {
  const folders = [home.dir, home.databaseDir, home.spoolDir, home.outputDir, home.logDir].filter((dir) =>
    existsSync(dir),
  );
  const byDevice = new Map(folders.toReversed().map((dir) => [statSync(dir).dev, dir]));
  return [...byDevice.values()].map((dir) => diskFinding(dir, statfsSync(dir)));
}

export function diskFinding(dir: string, { bavail, bsize, files, ffree }: StatsFs): Finding {
  const bytes = bavail * bsize;
  // Some file systems have no limit on files, and report none.
  const freeFiles = files === 0 ? Infinity : ffree;
  const level = (['error', 'warning'] as const).find(
    (each) => bytes < LOW[each].bytes || freeFiles < LOW[each].files,
  );
  const free = `${Math.floor(bytes / MIB)} MiB`;
  if (!level) return ok('disk', `${dir} has ${free} free.`, `${dir} の空き容量は ${free} です。`);
  return {
    check: 'disk',
    level,
    message:
      bytes < LOW[level].bytes
        ? { en: `${dir} has only ${free} free.`, ja: `${dir} の空き容量が ${free} しかありません。` }
        : {
            en: `${dir} has room for only ${ffree} more files.`,
            ja: `${dir} に作成できるファイルは残り ${ffree} 個です。`,
          },
    advice: {
      en: 'Make room: on a full disk no job starts. To store less, lower `rg` of jobnets with much output, YAKAN_LOG_DAYS or YAKAN_EVENT_DAYS.',
      ja: '空きを確保してください。ディスクが一杯になるとジョブを開始できません。保存量は、ジョブネットの保存世代数（rg）、YAKAN_LOG_DAYS、YAKAN_EVENT_DAYS で減らせます。',
    },
  };
}
