import { readFileSync } from 'node:fs';
import { errorText, YakanError } from '@yakan/core-model';

/** Certificates or a key. `setting` is what named the file. */
export function readPemFile(file: string, setting: string): string {
  let text: string;
  try {
    text = readFileSync(file, 'utf8');
  } catch (error) {
    throw new YakanError('bad-setting', {
      en: `${setting}: Cannot read ${file}: ${errorText(error)}`,
      ja: `${setting}: ${file} を読み込めません: ${errorText(error)}`,
    });
  }
  if (text.includes('-----BEGIN ')) return text;
  throw new YakanError('bad-setting', {
    en: `${setting}: ${file} is not in PEM format.`,
    ja: `${setting}: ${file} は PEM 形式ではありません。`,
  });
}
