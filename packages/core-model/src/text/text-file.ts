import type { Message } from '../errors/message.ts';
import { YakanError } from '../errors/yakan-error.ts';
import { decodeText } from './decode-text.ts';
import type { TextEncoding } from './encodings.ts';
import { withLineFeeds } from './text-lines.ts';
import { positionIn } from './text-position.ts';

export interface TextFile {
  readonly file: string;
  readonly text: string;
}

export interface EncodingChoice {
  /** Detected from the bytes when absent. */
  readonly encoding?: TextEncoding | undefined;
  /** Settles only what the bytes leave open, as that of a locale may. */
  readonly likely?: TextEncoding | undefined;
}

const HOLDS_NUL: Message = {
  en: 'the line has a NUL character, so the file is damaged or is not text',
  ja: 'NUL 文字があります。ファイルが壊れているか、テキストファイルではありません',
};

/**
 * A user's file as it would be had it been saved plainly: with LF line ends, and without the marks that
 * Windows editors put at its start and end. `refuse` makes the error for a line that is not text.
 */
export function plainText(
  bytes: Uint8Array,
  refuse: (line: number, cause: Message) => Error,
  { encoding, likely }: EncodingChoice = {},
): { readonly text: string; readonly encoding: TextEncoding } {
  const decoded = decodeText(bytes, encoding, likely);
  if (decoded.invalidAt) throw refuse(decoded.invalidAt.line, invalidBytes(decoded.encoding));
  const nul = decoded.text.indexOf('\0');
  if (nul >= 0) throw refuse(positionIn(decoded.text, nul).line, HOLDS_NUL);
  const text = decoded.text.endsWith('\x1a') ? decoded.text.slice(0, -1) : decoded.text;
  return { text: withLineFeeds(text), encoding: decoded.encoding };
}

export function decodeTextFile(file: string, bytes: Uint8Array, choice?: EncodingChoice): TextFile {
  return { file, text: plainText(bytes, (line, cause) => badLine({ file, line }, cause), choice).text };
}

export function badLine(
  { file, line }: { readonly file: string; readonly line: number },
  { en, ja }: Message,
  hint?: Message,
): YakanError {
  return new YakanError('bad-file', { en: `${file}:${line}: ${en}`, ja: `${file}:${line}: ${ja}` }, hint);
}

function invalidBytes(encoding: TextEncoding): Message {
  return {
    en: `the line has bytes that are not valid ${encoding}; save the file in UTF-8 or Shift_JIS`,
    ja: `${encoding} として不正なバイト列があります。UTF-8 か Shift_JIS で保存してください`,
  };
}
