import {
  decodeTextFile,
  legacyEncodingOf,
  positionIn,
  sizeText,
  TEXT_FILE_LIMITS,
  type TextEncoding,
  type TextFile,
  YakanError,
} from '@yakan/core-model';
import { readInput } from './read-input.ts';

/** A user's file, or standard input for `-`, in the given encoding or else the one that its bytes show. */
export async function readTextFile(
  file: string,
  encoding?: TextEncoding,
  limitBytes: number = TEXT_FILE_LIMITS.listBytes,
): Promise<TextFile> {
  const bytes = await readInput(file, limitBytes);
  if (bytes.length > limitBytes) {
    throw new YakanError('limit-exceeded', {
      en: `${file} is larger than ${sizeText(limitBytes)}.`,
      ja: `${file} が ${sizeText(limitBytes)} を超えています。`,
    });
  }
  const read = decodeTextFile(file, bytes, { encoding, likely: legacyEncodingOf(process.env) });
  const { listLines } = TEXT_FILE_LIMITS;
  if (positionIn(read.text, read.text.length - 1).line <= listLines) return read;
  throw new YakanError('limit-exceeded', {
    en: `${file} has more than ${listLines} lines.`,
    ja: `${file} が ${listLines} 行を超えています。`,
  });
}
