import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { decodeText } from '@yakan/core-model';

const LINE_FEED = 0x0a;
const LINE_LIMIT_BYTES = 64 * 1024;

/**
 * The lines of a job's output, a chunk's worth at a time, each cut to its first 64 KiB. Each line is
 * decoded by itself, since the programs of one job may differ in their encoding. `wholeOnly` leaves out
 * a last line that has no end.
 */
export async function* readLines(path: string, { wholeOnly = false } = {}): AsyncGenerator<string[]> {
  let line: Buffer = Buffer.alloc(0);
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    const lines: string[] = [];
    for (let start = 0; start < chunk.length;) {
      const found = chunk.indexOf(LINE_FEED, start);
      const end = found === -1 ? chunk.length : found;
      const piece = chunk.subarray(start, Math.min(end, start + LINE_LIMIT_BYTES - line.length));
      if (piece.length > 0) line = line.length === 0 ? piece : Buffer.concat([line, piece]);
      if (found === -1) break;
      lines.push(decodeLine(line));
      line = Buffer.alloc(0);
      start = end + 1;
    }
    yield lines;
  }
  if (line.length > 0 && !wholeOnly) yield [decodeLine(line)];
}

function decodeLine(bytes: Buffer): string {
  // The cut may have fallen within a character.
  const cuts = bytes.length === LINE_LIMIT_BYTES ? [0, 1, 2, 3] : [0];
  const utf8 = cuts.map((cut) => bytes.subarray(0, bytes.length - cut)).find((whole) => isUtf8(whole));
  const text = utf8 === undefined ? decodeText(bytes, 'cp932').text : utf8.toString();
  return text.replace(/^\uFEFF|\r$/g, '');
}
