import { decodeText, withLineFeeds, YakanError } from '@yakan/core-model';
import { readSettingsFile } from '@yakan/system/files/settings-file.ts';

/** Certificates or a key. `setting` is what named the file. */
export function readPemFile(file: string, setting: string): string {
  try {
    // Any bytes may stand between the blocks, so invalid ones are no fault.
    const { text } = decodeText(readSettingsFile(file));
    if (text.includes('-----BEGIN ')) return withLineFeeds(text);
    throw new YakanError('bad-setting', {
      en: `${file} is not in PEM format.`,
      ja: `${file} は PEM 形式ではありません。`,
    });
  } catch (error) {
    if (!(error instanceof YakanError)) throw error;
    const { en, ja } = error.text;
    throw new YakanError('bad-setting', { en: `${setting}: ${en}`, ja: `${setting}: ${ja}` });
  }
}
