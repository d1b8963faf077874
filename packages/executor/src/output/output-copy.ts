import { open, type FileHandle } from 'node:fs/promises';
import type { OutputStream } from '@yakan/protocol/agent/protocol.ts';
import { pause } from '@yakan/system/retry/retry.ts';
import { systemError } from '../failure.ts';
import type { Files, OpenFile } from '../files/files.ts';
import { PRIVATE_FILE_MODE } from '../spool/private-folder.ts';

const CHUNK_BYTES = 256 * 1024;
const COPY_INTERVAL_MS = 250;

/** Where an attempt's part of an `so` or `se` file begins. */
export interface CopySource {
  readonly stream: OutputStream;
  readonly path: string;
  readonly inode: string;
  readonly offset: number;
}

/**
 * Follows a user's output file into the kept output. The job writes straight to the user's file, so it
 * never depends on the agent; the size of the copy tells a later agent where to go on.
 */
export class OutputCopy {
  private readonly ending = new AbortController();
  private readonly copying: Promise<unknown>;
  private endOffset = Infinity;
  /** How much more may be copied. */
  private room = 0;

  /** Resolves once the file is open, after which the job may rename or remove it. */
  readonly opened: Promise<unknown>;

  constructor(
    readonly source: CopySource,
    files: Files,
    keptPath: string,
    private readonly limitBytes: number,
    private readonly leave: AbortSignal,
  ) {
    const from = files.open(source.path);
    this.opened = from.catch(() => undefined);
    this.copying = this.follow(from, keptPath).catch((error: unknown) => error);
  }

  /** Copies the rest, up to the file's stamp at the job's end if there is one. Resolves with any error. */
  finish(endStamp?: string): Promise<unknown> {
    const [size, inode] = endStamp?.split(' ') ?? [];
    if (inode === this.source.inode) this.endOffset = Number(size);
    this.ending.abort();
    return this.copying;
  }

  private async follow(opening: Promise<OpenFile>, keptPath: string): Promise<void> {
    const from = await opening;
    let to: FileHandle | undefined;
    try {
      if ((await from.stat()).inode !== this.source.inode) throw systemError('ENOENT');
      to = await open(keptPath, 'a', PRIVATE_FILE_MODE);
      const { size } = await to.stat();
      let position = this.source.offset + size;
      // One byte too many shows that the limit was passed.
      this.room = this.limitBytes + 1 - size;
      for (let last = false; !last;) {
        await pause(COPY_INTERVAL_MS, this.ending.signal);
        last = this.ending.signal.aborted;
        position = await this.copyNew(from, to, position);
      }
    } finally {
      await Promise.all([from.close(), to?.close()]);
    }
  }

  /** Stops at the size seen at first, so that a daemon that keeps writing cannot hold up the job's end. */
  private async copyNew(from: OpenFile, to: FileHandle, copiedTo: number): Promise<number> {
    const { size } = await from.stat();
    const end = Math.min(size, this.endOffset);
    // A file that has shrunk was emptied, as by log rotation, and is followed from its start.
    let position = size < copiedTo ? 0 : copiedTo;
    while (position < end && this.room > 0 && !this.leave.aborted) {
      const chunk = await from.read(position, Math.min(CHUNK_BYTES, end - position, this.room));
      if (chunk.length === 0) break;
      await to.appendFile(chunk);
      position += chunk.length;
      this.room -= chunk.length;
    }
    return position;
  }
}
