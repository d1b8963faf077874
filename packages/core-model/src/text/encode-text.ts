import iconv from 'iconv-lite';
import { YakanError } from '../errors/yakan-error.ts';
import type { TextEncoding } from './encodings.ts';
import { positionIn } from './text-position.ts';

/** JIS and Microsoft give these characters different code points, and iconv-lite knows only Microsoft's. */
const MICROSOFT_FORMS: Readonly<Record<string, string>> = {
  '\u301c': '\uff5e',
  '\u2016': '\u2225',
  '\u2212': '\uff0d',
  '\u2014': '\u2015',
  '\u00a2': '\uffe0',
  '\u00a3': '\uffe1',
  '\u00ac': '\uffe2',
};

/** UTF-16 gets a byte-order mark. A character that the encoding lacks is refused, never written as `?`. */
export function encodeText(text: string, encoding: TextEncoding): Uint8Array {
  if (encoding.startsWith('utf-')) return iconv.encode(text, encoding, { addBOM: encoding !== 'utf-8' });

  const writable = text.replace(/\P{ASCII}/gu, (char) => MICROSOFT_FORMS[char] ?? char);
  for (const char of new Set(writable)) {
    if (iconv.decode(iconv.encode(char, encoding), encoding) === char) continue;
    const { line, column } = positionIn(writable, writable.indexOf(char));
    throw new YakanError(
      'bad-argument',
      {
        en: `The character ${char} (line ${line}, column ${column}) cannot be written in ${encoding}.`,
        ja: `文字「${char}」(${line} 行 ${column} 桁) は ${encoding} では出力できません。`,
      },
      {
        en: 'Use UTF-8, or replace the character.',
        ja: 'UTF-8 で出力するか、別の文字に置き換えてください。',
      },
    );
  }
  return iconv.encode(writable, encoding);
}
