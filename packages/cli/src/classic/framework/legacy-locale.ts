// Scripts in Shift_JIS or EUC-JP pass Japanese unit names, and compare a status with their own bytes for 正常終了.
import { readFileSync } from 'node:fs';
import { decodeText, encodeText, legacyEncodingOf } from '@yakan/core-model';
import { writeTextThrough } from '../../terminal/output.ts';

/** What Node makes of bytes that are not UTF-8. */
const LOST = '\ufffd';

/** Makes the command write in the locale's encoding, and gives its words as read in it. */
export function adoptLocale(words: readonly string[]): readonly string[] {
  const encoding = legacyEncodingOf(process.env);
  if (!encoding) return words;
  writeTextThrough((text) => encodeText(text, encoding));
  if (process.platform !== 'linux' || !words.some((word) => word.includes(LOST))) return words;

  const given = readFileSync('/proc/self/cmdline', 'latin1')
    .split('\0')
    .slice(-words.length - 1, -1);
  // Valid UTF-8 is left alone: a job's command text is that in every locale.
  return words.map((word, index) =>
    word.includes(LOST) ? decodeText(Buffer.from(given[index] ?? '', 'latin1'), encoding).text : word,
  );
}
