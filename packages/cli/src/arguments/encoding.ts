import { type Message, parseEncodingName, type TextEncoding } from '@yakan/core-model';
import type { ValueType } from './declaration.ts';

/** Its `parse` throws an error of its own for a name that it does not know. */
export const ENCODING: ValueType<TextEncoding> = {
  name: 'encoding',
  expected: { en: 'the name of an encoding', ja: '文字コード名' },
  parse: parseEncodingName,
};

export const ABOUT_ENCODING: Message = {
  en: 'utf8, sjis, eucjp, utf16le or utf16be (default: detected from the bytes)',
  ja: 'utf8、sjis、eucjp、utf16le、utf16be のどれか（省略時は内容から判定します）',
};

export const ABOUT_OUTPUT_ENCODING: Message = {
  en: 'Write utf8, sjis, eucjp, utf16le or utf16be',
  ja: '出力の文字コード。utf8、sjis、eucjp、utf16le、utf16be のどれか',
};

export const ABOUT_CRLF: Message = {
  en: 'End lines with CRLF, as on Windows',
  ja: '改行を Windows と同じ CRLF にします',
};
