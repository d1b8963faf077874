import { isAscii } from 'node:buffer';
import { decodeText, type TextEncoding } from '@yakan/core-model';

const SPACE = 0x20;
const LINE_ENDS = [0x0a, 0x0d];

/** A record as text, in whichever of UTF-8, Shift_JIS and EUC-JP it was written. */
export class RecordText {
  readonly text: string;
  /** What to expect of the next record: one line is often too short to tell Shift_JIS from EUC-JP. */
  readonly expected: TextEncoding | undefined;
  private readonly bytes: Uint8Array;
  private readonly encoding: TextEncoding = 'utf-8';

  constructor(record: Buffer, expected: TextEncoding | undefined) {
    let length = record.length;
    while (LINE_ENDS.includes(record[length - 1] ?? 0)) length--;
    const line = record.subarray(0, length);
    // Neither the database nor a job's environment can hold a zero byte.
    this.bytes = line.includes(0) ? line.map((byte) => byte || SPACE) : line;
    this.expected = expected;
    if (isAscii(this.bytes)) {
      this.text = this.bytes.toString();
      return;
    }
    const { text, encoding, invalidAt, alternative } = decodeText(this.bytes, undefined, expected);
    this.text = text;
    this.encoding = encoding;
    if (!invalidAt && !alternative && encoding !== 'utf-8') this.expected = encoding;
  }

  /** The whole characters among its first bytes, counted as the log has them. */
  start(bytes: number): string {
    if (this.bytes.length <= bytes) return this.text;
    return decodeText(this.bytes.subarray(0, bytes), this.encoding).text.replace(/\ufffd+$/, '');
  }
}
