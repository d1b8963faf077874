import { YakanError } from '../errors/yakan-error.ts';

export type TextEncoding = 'utf-8' | 'cp932' | 'euc-jp' | 'utf-16le' | 'utf-16be';

/** In lower case, without hyphens and underscores. */
const NAMES: Readonly<Record<TextEncoding, readonly string[]>> = {
  'utf-8': ['utf8'],
  cp932: ['cp932', 'sjis', 'shiftjis', 'ms932', 'windows31j'],
  'euc-jp': ['eucjp', 'euc', 'ujis'],
  'utf-16le': ['utf16le', 'utf16'],
  'utf-16be': ['utf16be'],
};

function encodingNamed(name: string): TextEncoding | undefined {
  const plain = name.toLowerCase().replace(/[-_]/g, '');
  return (Object.keys(NAMES) as TextEncoding[]).find((encoding) => NAMES[encoding].includes(plain));
}

/** The encoding of a locale such as `ja_JP.SJIS`, if it is one of the two that came before UTF-8. */
export function legacyEncodingOf(
  env: Readonly<Record<string, string | undefined>>,
): TextEncoding | undefined {
  const locale = [env.LC_ALL, env.LC_CTYPE, env.LANG].find(Boolean) ?? '';
  const encoding = encodingNamed(/\.([^@]*)/.exec(locale)?.[1] ?? '');
  return encoding === 'cp932' || encoding === 'euc-jp' ? encoding : undefined;
}

/** Reads the value of `--encoding`. */
export function parseEncodingName(name: string): TextEncoding {
  const found = encodingNamed(name);
  if (found) return found;
  throw new YakanError(
    'bad-argument',
    { en: `${name} is not an encoding that Yakan knows.`, ja: `文字コード ${name} には対応していません。` },
    {
      en: 'Use utf8, sjis, eucjp, utf16le or utf16be.',
      ja: 'utf8、sjis、eucjp、utf16le、utf16be のどれかを指定してください。',
    },
  );
}

/** The length by which JP1 limits names and texts. A character that Shift_JIS lacks counts as two. */
export function shiftJisLength(text: string): number {
  let length = 0;
  for (const char of text) length += char < '\x80' || (char >= '｡' && char <= 'ﾟ') ? 1 : 2;
  return length;
}
