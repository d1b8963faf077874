import type { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { YakanError } from '@yakan/core-model';
import { say } from '../language.ts';
import { printNote } from '../output.ts';
import { type KeptStream, type Piece, tailOffset } from './kept-stream.ts';

/** How often a running job's output is looked at. Writing to a file makes no commit that could be waited for. */
const FOLLOW_MS = 200;

export interface Copy {
  readonly read: KeptStream;
  readonly write: (bytes: Uint8Array) => Promise<void>;
}

/** Copies the streams of one attempt, a piece at a time. With `follow` it returns when the attempt has ended.
 * A stream that is missing fails the copy, unless there is `onMissing`. */
export async function copyAttempt(
  copies: readonly Copy[],
  { follow, tail }: { readonly follow?: boolean; readonly tail?: number },
  onMissing?: (error: YakanError) => void,
): Promise<void> {
  const open = new Map<Copy, number>();
  const noted = new Set<Copy>();
  const unlessMissing = <Result>(reading: Promise<Result>): Promise<Result | undefined> =>
    reading.catch((error: unknown) => {
      if (!onMissing || !(error instanceof YakanError) || error.code !== 'output-not-found') throw error;
      onMissing(error);
      return undefined;
    });
  for (const copy of copies) {
    const offset = tail === undefined ? 0 : await unlessMissing(tailOffset(copy.read, tail));
    if (offset !== undefined) open.set(copy, offset);
  }
  for (;;) {
    for (const [copy, offset] of open) {
      const {
        reached = 0,
        ended = true,
        truncated,
        size = 0,
      } = (await unlessMissing(catchUp(copy, offset))) ?? {};
      if (truncated && !noted.has(copy)) {
        noted.add(copy);
        noteTruncation(size);
      }
      if (ended || !follow) open.delete(copy);
      else open.set(copy, reached);
    }
    if (open.size === 0) return;
    await sleep(FOLLOW_MS);
  }
}

/** Stops at the size seen at first, so that a daemon which keeps writing cannot hold the reader for ever. */
async function catchUp({ read, write }: Copy, offset: number): Promise<Piece & { reached: number }> {
  const first = await read(offset);
  // A job that writes to /dev/stdout with `>` empties the file.
  if (first.size < offset && !first.truncated) return catchUp({ read, write }, 0);
  let reached = offset;
  for (let { bytes } = first; bytes.length > 0; { bytes } = await read(reached)) {
    await write(bytes);
    reached += bytes.length;
    if (reached >= first.size) break;
  }
  return { ...first, reached };
}

function noteTruncation(size: number): void {
  printNote(
    say({
      en: `\n[truncated: what the job wrote after ${size} bytes was not kept]`,
      ja: `\n[切り捨て: ${size} バイトより後の出力は保存されていません]`,
    }),
  );
}

/** Resolves when the sink has taken the data, so a slow reader slows the copy down. `guardOutput` reports failures. */
export function writeTo(sink: Writable, data: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => sink.write(data, () => resolve()));
}
