import { chmodSync, mkdirSync } from 'node:fs';
import { causeOf, YakanError } from '@yakan/core-model';

export const PRIVATE_FILE_MODE = 0o600;
const PRIVATE_FOLDER_MODE = 0o700;

export function makePrivateFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true, mode: PRIVATE_FOLDER_MODE });
    chmodSync(path, PRIVATE_FOLDER_MODE);
  } catch (error) {
    const cause = causeOf(error);
    throw new YakanError('bad-file', {
      en: `The agent cannot use the folder ${path}: ${cause.en}`,
      ja: `エージェントがディレクトリ ${path} を使用できません: ${cause.ja}`,
    });
  }
}
