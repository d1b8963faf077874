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

/** The characters that a site defines for itself (外字). iconv-lite reads them from CP932, but writes few. */
const USER_DEFINED = /([\ue000-\ue757])/;

/**
 * UTF-16 gets a byte-order mark. A character that the encoding lacks is refused, never written as `?`.
 * `placeOf` names what an index of the text belongs to.
 */
export function encodeText(
  text: string,
  encoding: TextEncoding,
  placeOf?: (index: number) => string | undefined,
): Uint8Array {
  if (encoding.startsWith('utf-')) return iconv.encode(text, encoding, { addBOM: encoding !== 'utf-8' });

  const encode = encoding === 'cp932' ? encodeCp932 : (part: string): Buffer => iconv.encode(part, encoding);
  const writable = text.replace(/\P{ASCII}/gu, (char) => MICROSOFT_FORMS[char] ?? char);
  for (const char of new Set(writable)) {
    if (iconv.decode(encode(char), encoding) === char) continue;
    const index = writable.indexOf(char);
    const { line, column } = positionIn(writable, index);
    const place = placeOf?.(index)?.concat(': ') ?? '';
    // The character may be one that cannot be seen.
    const code = `U+${(char.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
    throw new YakanError(
      'bad-argument',
      {
        en: `${place}The character ${code} ${char} (line ${line}, column ${column}) cannot be written in ${encoding}.`,
        ja: `${place}文字 ${code}「${char}」(${line} 行 ${column} 桁) は ${encoding} では出力できません。`,
      },
      {
        en: 'Use UTF-8, or replace the character.',
        ja: 'UTF-8 で出力するか、別の文字に置き換えてください。',
      },
    );
  }
  return encode(writable);
}

function encodeCp932(text: string): Buffer {
  const parts = text.split(USER_DEFINED).map((part, at) => {
    if (at % 2 === 0) return iconv.encode(part, 'cp932');
    // Rows of 188 from F040 on, with no second byte 7F.
    const number = part.charCodeAt(0) - 0xe000;
    const cell = number % 188;
    return Buffer.of(0xf0 + Math.floor(number / 188), cell + (cell < 0x3f ? 0x40 : 0x41));
  });
  return Buffer.concat(parts);
}
