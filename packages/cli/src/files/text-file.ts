import { decodeText, type TextEncoding, YakanError } from '@yakan/core-model';
import { readInput } from '../definitions/read-input.ts';
import { badLine, type TextFile } from './file-lines.ts';

const LIMIT_MIB = 32;
const LIMIT_BYTES = LIMIT_MIB * 1024 * 1024;

/** A user's file, or standard input for `-`, in the given encoding or else the one that its bytes show. */
export async function readTextFile(file: string, encoding?: TextEncoding): Promise<TextFile> {
  const bytes = await readInput(file, LIMIT_BYTES);
  if (bytes.length > LIMIT_BYTES) {
    throw new YakanError('limit-exceeded', {
      en: `${file} is larger than ${LIMIT_MIB} MiB.`,
      ja: `${file} が ${LIMIT_MIB} MiB を超えています。`,
    });
  }
  return decodeTextFile(file, bytes, encoding);
}

export function decodeTextFile(file: string, bytes: Uint8Array, encoding?: TextEncoding): TextFile {
  const decoded = decodeText(bytes, encoding);
  if (decoded.invalidAt) {
    throw badLine(
      { file, line: decoded.invalidAt.line },
      {
        en: `These bytes are not valid ${decoded.encoding}.`,
        ja: `${decoded.encoding} として不正なバイト列があります。`,
      },
      {
        en: 'Save the file as text, in UTF-8 or Shift_JIS.',
        ja: 'UTF-8 か Shift_JIS のテキストとして保存してください。',
      },
    );
  }
  // Old Windows editors end a file with Ctrl-Z.
  return { file, text: decoded.text.endsWith('\x1a') ? decoded.text.slice(0, -1) : decoded.text };
}
