/**
 * A job of another user cannot look into the spool, so its temporary script lies in a folder of its own.
 * Only the agent can change or list that folder. A link in the spool remembers it across restarts.
 */
import { randomUUID } from 'node:crypto';
import { chmodSync, lstatSync, mkdirSync, readlinkSync, rmSync, symlinkSync, unlinkSync } from 'node:fs';
import { dirname } from 'node:path';

const PASSABLE_FOLDER_MODE = 0o711;

/** Not under TMPDIR, which is often closed to other users. */
export function lentScriptPath(): string {
  return `/tmp/yakan-job-${randomUUID()}/script`;
}

export function lendFolder(link: string, scriptPath: string): void {
  const folder = dirname(scriptPath);
  symlinkSync(folder, link);
  mkdirSync(folder, { mode: PASSABLE_FOLDER_MODE });
  chmodSync(folder, PASSABLE_FOLDER_MODE);
}

export function takeBackFolder(link: string): void {
  if (lstatSync(link, { throwIfNoEntry: false }) === undefined) return;
  const folder = readlinkSync(link);
  // After a reboot has emptied /tmp, the name may be someone else's.
  if (lstatSync(folder, { throwIfNoEntry: false })?.uid === process.geteuid?.()) {
    rmSync(folder, { recursive: true, force: true });
  }
  unlinkSync(link);
}
