import Encoding from 'encoding-japanese';
import iconv from 'iconv-lite';
import type { TextEncoding } from './encodings.ts';
import { positionIn, type TextPosition } from './text-position.ts';

export interface DecodedText {
  /** Without a byte-order mark. Bytes that are invalid in the encoding are each U+FFFD. */
  readonly text: string;
  readonly encoding: TextEncoding;
  /** Where the first invalid bytes are. A reader that finds this must refuse the file. */
  readonly invalidAt?: TextPosition;
  /** Another encoding in which the bytes are as valid but read differently: the choice was a guess. */
  readonly alternative?: TextEncoding;
}

const REPLACEMENT = '\ufffd';
const SAMPLE_BYTES = 64 * 1024;
const JAPANESE = /[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff9f]/g;

/**
 * Reads a user's file, in the given encoding or else the one its bytes show. A byte-order mark outranks
 * the given encoding, and the bytes settle which way round UTF-16 is.
 */
export function decodeText(bytes: Uint8Array, encoding?: TextEncoding, likely?: TextEncoding): DecodedText {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const mayBeUtf16 = encoding === undefined || encoding.startsWith('utf-16');
  const known = markedEncoding(buffer) ?? (mayBeUtf16 ? utf16ByteOrder(buffer) : undefined) ?? encoding;
  return known ? decodeAs(buffer, known) : detect(buffer, likely);
}

/**
 * Reads what a job wrote. Its programs may differ in encoding, so the lines that are UTF-8 are read as that, and the
 * others by what they show together. `encoding` is that of the others, if there are any.
 */
export function decodeOutput(bytes: Uint8Array): Pick<DecodedText, 'text' | 'encoding'> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if ((markedEncoding(buffer) ?? utf16ByteOrder(buffer))?.startsWith('utf-16')) return decodeText(buffer);
  const lines = decodeAs(buffer, 'utf-8').text.split('\n');
  if (!lines.some((line) => line.includes(REPLACEMENT))) return decodeText(buffer);

  // No character of these encodings contains a newline's byte.
  const raw = buffer.toString('latin1').split('\n');
  const others = raw.filter((_, index) => lines[index]?.includes(REPLACEMENT));
  const { encoding } = detect(Buffer.from(others.join('\n'), 'latin1'));
  const read = raw.map((line) =>
    /\P{ASCII}/u.test(line) ? detect(Buffer.from(line, 'latin1'), encoding).text : line,
  );
  return { text: read.join('\n'), encoding };
}

function markedEncoding([first, second, third]: Buffer): TextEncoding | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}

/** In UTF-16 every ASCII character has a zero byte, always on the same side. */
function utf16ByteOrder(buffer: Buffer): TextEncoding | undefined {
  const sample = buffer.subarray(0, SAMPLE_BYTES);
  let [even, odd] = [0, 0];
  for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) {
    if (at % 2 === 0) even++;
    else odd++;
  }
  const most = Math.max(even, odd);
  if (most < Math.max(2, sample.length / 10) || most < 2 * Math.min(even, odd)) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function decodeAs(buffer: Buffer, encoding: TextEncoding): DecodedText {
  let text = iconv.decode(buffer, encoding);
  let invalid: number;
  if (encoding.startsWith('utf-16')) {
    // iconv-lite lets half a surrogate pair through, and drops an odd last byte.
    if (buffer.length % 2 === 1) text += '\ud800';
    invalid = text.search(/\p{Cs}/u);
    text = text.replace(/\p{Cs}/gu, REPLACEMENT);
  } else {
    invalid = text.indexOf(REPLACEMENT);
    // UTF-8 can hold U+FFFD as a character of its own.
    if (invalid >= 0 && encoding === 'utf-8' && Buffer.from(buffer.toString()).equals(buffer)) invalid = -1;
  }
  return invalid < 0 ? { text, encoding } : { text, encoding, invalidAt: positionIn(text, invalid) };
}

/** `likely` settles what the bytes leave open. Bytes that are valid in nothing are read with the least damage. */
function detect(buffer: Buffer, likely?: TextEncoding): DecodedText {
  // The library refuses UTF-8 that has an escape character, as coloured output does.
  const utf8 = decodeAs(buffer, 'utf-8');
  if (!utf8.invalidAt) {
    // A few kanji of EUC-JP, such as 帳票, are also two-byte letters of UTF-8.
    const mayBeKanji = likely === 'euc-jp' || /[\u0100-\u07ff]/.test(utf8.text);
    const euc = mayBeKanji && !/[\u0800-\uffff]/.test(utf8.text) && decodeAs(buffer, 'euc-jp');
    if (!euc || euc.invalidAt) return utf8;
    return likely === 'euc-jp' ? euc : { ...utf8, alternative: 'euc-jp' };
  }
  // Japanese UTF-8 with one damaged byte may well be valid CP932, and would be read as nonsense.
  if (count(utf8.text, JAPANESE) > damage(utf8)) return utf8;

  const found = Encoding.detect(buffer, likely === 'cp932' ? ['SJIS', 'EUCJP'] : ['EUCJP', 'SJIS']);
  const [sjis, euc] = [decodeAs(buffer, 'cp932'), decodeAs(buffer, 'euc-jp')];
  const [chosen, other] = found === 'EUCJP' ? [euc, sjis] : [sjis, euc];
  if (!chosen.invalidAt && !other.invalidAt) return { ...chosen, alternative: other.encoding };
  return [chosen, other].reduce((best, next) => (damage(next) < damage(best) ? next : best), utf8);
}

function damage({ text, invalidAt }: DecodedText): number {
  return invalidAt ? count(text, /\ufffd/g) : 0;
}

function count(text: string, pattern: RegExp): number {
  let found = 0;
  for (pattern.lastIndex = 0; pattern.test(text);) found++;
  return found;
}
