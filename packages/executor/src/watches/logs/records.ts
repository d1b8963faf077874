import type { LogLayout, LogRecordFormat } from '@yakan/core-model';
import type { OpenFile } from '../../files/files.ts';

/** One read of a log. With the number of records that a read may give, it bounds the memory of a watch. */
export const CHUNK_BYTES = 256 * 1024;
export const MOST_RECORDS = 2000;
/** The rest of a longer record is passed over. */
const LONGEST_RECORD_BYTES = 64 * 1024;

export interface Piece {
  /** Without its delimiter. Absent for the rest of a record that was too long. */
  readonly record?: Buffer;
  readonly end: number;
  /** How much of an unfinished record lies before `end`. Only one that is too long is ever entered. */
  readonly into: number;
}

/**
 * The whole records at the start of these bytes. One that is half written is left for a later read,
 * and with it half a character, unless the file `isFinished`.
 */
export function splitRecords(
  bytes: Buffer,
  format: LogRecordFormat,
  entered: number,
  isFinished: boolean,
): Piece[] {
  const pieces: Piece[] = [];
  const delimiter = format.kind === 'delimited' ? Buffer.from(format.delimiter) : Buffer.alloc(0);
  for (let [at, into] = [0, entered]; at < bytes.length && pieces.length < MOST_RECORDS;) {
    let from = at;
    // A writer that goes on at its old place in a truncated file leaves a hole before its next record.
    while (format.kind === 'delimited' && into === 0 && bytes[from] === 0) from++;
    const stop = format.kind === 'fixed' ? at + format.bytes - into : bytes.indexOf(delimiter, from);
    const isWhole = stop >= 0 && stop <= bytes.length;
    if (!isWhole && into === 0 && !isFinished && bytes.length - from < LONGEST_RECORD_BYTES) {
      if (from - at >= LONGEST_RECORD_BYTES) pieces.push({ end: from, into });
      break;
    }
    const end = isWhole ? stop + delimiter.length : bytes.length;
    const record =
      into === 0
        ? bytes.subarray(from, Math.min(isWhole ? stop : end, from + LONGEST_RECORD_BYTES))
        : undefined;
    into = isWhole ? 0 : into + end - at;
    pieces.push({ record, end, into });
    at = end;
  }
  return pieces;
}

/** Where the first record begins, or nothing while the header is not all there. */
export async function headerEnd(
  file: OpenFile,
  size: number,
  { header, record }: LogLayout,
): Promise<number | undefined> {
  if (header === undefined) return 0;
  if (header.unit === 'bytes' || record.kind === 'fixed') {
    const end = header.size * (header.unit === 'lines' && record.kind === 'fixed' ? record.bytes : 1);
    return end <= size ? end : undefined;
  }
  let [end, lines] = [0, 0];
  for (let position = 0; lines < header.size; position += CHUNK_BYTES) {
    if (position >= size) return undefined;
    const bytes = await file.read(position, CHUNK_BYTES);
    for (let at = 0; lines < header.size && (at = bytes.indexOf(record.delimiter, at) + 1) > 0; lines++)
      end = position + at;
  }
  return end;
}

/** The start of the record that holds this position. A record is known to start at `floor`. */
export async function recordStart(
  file: OpenFile,
  position: number,
  floor: number,
  format: LogRecordFormat,
): Promise<number> {
  if (format.kind === 'fixed') return position - ((position - floor) % format.bytes);
  const from = Math.max(floor, position - LONGEST_RECORD_BYTES);
  return from + (await file.read(from, position - from)).lastIndexOf(format.delimiter) + 1;
}
