import { YakanError } from '../errors/yakan-error.ts';

const MIB = 1024 * 1024;

/** Of users' text files. Definitions, workbooks and the files of HTTP and mail jobs have their own. */
export const TEXT_FILE_LIMITS = {
  /** A list that a command is given, such as a calendar or the agents to add. */
  listBytes: 32 * MIB,
  listLines: 1_000_000,
  /** What the service reads by itself: settings, certificates, user mapping, and the rules of traps. */
  settingsBytes: 8 * MIB,
  environmentBytes: MIB,
} as const;

export function sizeText(bytes: number): string {
  return bytes > 0 && bytes % MIB === 0 ? `${bytes / MIB} MiB` : `${bytes} B`;
}

/** For what the service reads unattended: a pipe would stall it, and a device may never end. */
export function requireRegularFile(isFile: boolean, size: number, limitBytes: number): void {
  if (isFile && size <= limitBytes) return;
  throw new YakanError('limit-exceeded', {
    en: `it must be a regular file of at most ${sizeText(limitBytes)}`,
    ja: `${sizeText(limitBytes)} 以下の通常ファイルを指定してください`,
  });
}
