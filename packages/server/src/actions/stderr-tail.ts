import { decodeOutput, decodeText, errorText, isUserEventId, type Jp1Event } from '@yakan/core-model';
import { readKeptPiece } from '../output/kept-piece.ts';

/** With the rest of an alert, the tail fits the 2,000 characters of the strictest chat services. */
const TAIL = { bytes: 1200, lines: 20 };
const LINE_FEED = 0x0a;

/** The last lines that the job of a scheduler's event wrote to standard error. */
export async function stderrTail(outputDir: string, { id, attributes }: Jp1Event): Promise<string> {
  const attemptId = attributes['YAKAN_ATTEMPT'];
  // A user's event could name any file.
  if (attemptId === undefined || isUserEventId(id)) return '';
  const read = (offset: number, limit: number): ReturnType<typeof readKeptPiece> =>
    readKeptPiece(outputDir, { attemptId, stream: 'stderr', offset, limit });
  try {
    const { size } = await read(0, 0);
    const from = Math.max(0, size - TAIL.bytes);
    const bytes = Buffer.from((await read(from, TAIL.bytes)).base64, 'base64');
    const { text } = decodeOutput(from === 0 ? bytes : fromWholeCharacter(bytes));
    const lines = text
      .trimEnd()
      .split(/\r\n?|\n/)
      .slice(-TAIL.lines);
    return lines.join('\n').replace(/[^\P{Cc}\t\n]/gu, ' ');
  } catch (error) {
    // The alert matters more than its excerpt.
    return `(${errorText(error)})`;
  }
}

/** Half a character would make the whole excerpt look like another encoding. */
function fromWholeCharacter(bytes: Buffer): Buffer {
  const lineEnd = bytes.indexOf(LINE_FEED);
  if (lineEnd !== -1 && lineEnd < bytes.length / 2) return bytes.subarray(lineEnd + 1);
  return (
    [0, 1, 2, 3].map((skip) => bytes.subarray(skip)).find((rest) => !decodeText(rest, 'utf-8').invalidAt) ??
    bytes
  );
}
