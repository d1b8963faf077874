import { lstatSync, writeFileSync } from 'node:fs';
import { errorText, YakanError } from '@yakan/core-model';
import { replaceFile } from '../hosting/prepare-home.ts';

/** Writes a file that a user named, whole or not at all. A link, a pipe or a device is written through. */
export function writeOutput(file: string, text: string): void {
  try {
    const existing = lstatSync(file, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) writeFileSync(file, text);
    else replaceFile(file, text, existing?.mode ?? 0o666);
  } catch (error) {
    throw new YakanError('bad-file', {
      en: `Cannot write ${file}: ${errorText(error)}`,
      ja: `${file} に書き込めません: ${errorText(error)}`,
    });
  }
}
