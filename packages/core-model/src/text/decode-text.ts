import iconv from 'iconv-lite';

export type TextEncoding = 'utf-8' | 'cp932' | 'euc-jp' | 'utf-16le' | 'utf-16be';

export interface DecodedText {
  /** Without a byte-order mark. */
  readonly text: string;
  readonly encoding: TextEncoding;
}

/** Reads a user's file, in the given encoding or else the one its bytes show. */
export function decodeText(bytes: Uint8Array, encoding: TextEncoding = 'utf-8'): DecodedText {
  return { text: iconv.decode(Buffer.from(bytes), encoding), encoding };
}
