import type { UnitPath } from '@yakan/core-model';
import type { OutputStream } from '@yakan/protocol/agent/protocol.ts';
import type { Client } from '@yakan/service/client/client.ts';

/** A unit within one generation, and the way to its manager. */
export interface Subject {
  readonly client: Client;
  readonly service?: string;
  readonly execId: string;
  readonly unit: UnitPath;
}

export const LINE_FEED = 0x0a;
const SCAN_BYTES = 64 * 1024;

export interface Piece {
  readonly bytes: Buffer;
  /** Of all that is kept so far. */
  readonly size: number;
  /** The attempt had ended when `size` was taken. */
  readonly ended: boolean;
  /** What the job wrote after `size` bytes was dropped. */
  readonly truncated?: boolean;
}

/** Reads a piece of one stream of one attempt. Without a limit, the piece is the largest that the manager gives. */
export type KeptStream = (offset: number, limit?: number) => Promise<Piece>;

export function keptStream(
  { client, ...job }: Subject,
  attempt: number,
  stream: OutputStream,
  signal?: AbortSignal,
): KeptStream {
  return async (offset, limit) => {
    const { base64, ...piece } = await client.call(
      'runs/output',
      { ...job, attempt, stream, offset, limit },
      signal,
    );
    return { bytes: Buffer.from(base64, 'base64'), ...piece };
  };
}

/** Where the last lines begin, as `tail -n` counts them. It looks back no further than `withinBytes`. */
export async function tailOffset(read: KeptStream, lines: number, withinBytes = Infinity): Promise<number> {
  const { size } = await read(0, 0);
  if (lines === 0) return size;
  const floor = Math.max(0, size - withinBytes);
  let wanted = lines;
  // A line feed in the last byte ends the last line, and begins none.
  for (let end = size - 1; end > floor; end -= SCAN_BYTES) {
    const start = Math.max(floor, end - SCAN_BYTES);
    const { bytes } = await read(start, end - start);
    for (let at = bytes.length - 1; at >= 0; at--) {
      if (bytes[at] === LINE_FEED && --wanted === 0) return start + at + 1;
    }
  }
  return floor;
}
