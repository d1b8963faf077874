import { DISK_ADVICE, diskShortage, type DiskSpace, freeSpaceText } from '@yakan/core-model';
import { homeDisks } from '../home/home-disks.ts';
import type { Home } from '../home/home.ts';
import { type Finding, ok } from './finding.ts';

/** It needs no manager, which a full disk may keep from starting. */
export function checkDisks(home: Home): Finding[] {
  return homeDisks(home).map(diskFinding);
}

export function diskFinding(disk: DiskSpace): Finding {
  const shortage = diskShortage(disk);
  const free = freeSpaceText(disk);
  if (!shortage)
    return ok('disk', `${disk.folder} has ${free} free.`, `${disk.folder} の空き容量は ${free} です。`);
  const { level, message } = shortage;
  return {
    check: 'disk',
    level,
    message: { en: `${message.en}.`, ja: `${message.ja}。` },
    advice: DISK_ADVICE,
  };
}
