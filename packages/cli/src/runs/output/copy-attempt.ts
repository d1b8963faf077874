import type { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { type KeptStream, tailOffset } from './kept-stream.ts';

/** How often a running job's output is looked at. Writing to a file makes no commit that could be waited for. */
const FOLLOW_MS = 200;

export interface Copy {
  readonly read: KeptStream;
  readonly write: (bytes: Uint8Array) => Promise<void>;
}

/** Copies the streams of one attempt, a piece at a time. With `follow` it returns when the attempt has ended. */
export async function copyAttempt(
  copies: readonly Copy[],
  { follow, tail }: { readonly follow?: boolean; readonly tail?: number },
): Promise<void> {
  const open = new Map<Copy, number>();
  for (const copy of copies) open.set(copy, tail === undefined ? 0 : await tailOffset(copy.read, tail));
  for (;;) {
    for (const [copy, offset] of open) {
      const { reached, ended } = await catchUp(copy, offset);
      if (ended || !follow) open.delete(copy);
      else open.set(copy, reached);
    }
    if (open.size === 0) return;
    await sleep(FOLLOW_MS);
  }
}

/** Stops at the size seen at first, so that a daemon which keeps writing cannot hold the reader for ever. */
async function catchUp({ read, write }: Copy, offset: number): Promise<{ reached: number; ended: boolean }> {
  const first = await read(offset);
  // A job that writes to /dev/stdout with `>` empties the file.
  if (first.size < offset) return catchUp({ read, write }, 0);
  let reached = offset;
  for (let { bytes } = first; bytes.length > 0; { bytes } = await read(reached)) {
    await write(bytes);
    reached += bytes.length;
    if (reached >= first.size) break;
  }
  return { reached, ended: first.ended };
}

/** Resolves when the sink has taken the data, so a slow reader slows the copy down. `guardOutput` reports failures. */
export function writeTo(sink: Writable, data: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => sink.write(data, () => resolve()));
}
