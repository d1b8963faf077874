/**
 * A job appends straight to its kept output, and neither a pipe nor a limit of the kernel may come
 * between them: either could end the job. So the file is cut back whenever it has outgrown the limit.
 * The job's writes go on succeeding, and the beginning never moves under a reader.
 */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { truncate, writeFile } from 'node:fs/promises';
import type { Message } from '@yakan/core-model';
import { cutMarkOf, keptLength } from '@yakan/protocol/agent/output-cut.ts';
import { PRIVATE_FILE_MODE } from '../spool/private-folder.ts';
import type { KeptOutput } from './kept-output.ts';

const LOOK_INTERVAL_MS = 100;

/** Holds both streams of one attempt to the limit. */
export class OutputLimit {
  private readonly timer: NodeJS.Timeout;
  private looking: Promise<unknown> | undefined;

  constructor(
    private readonly kept: KeptOutput,
    private readonly limitBytes: number,
  ) {
    this.timer = setInterval(() => {
      this.looking ??= this.look().finally(() => (this.looking = undefined));
    }, LOOK_INTERVAL_MS).unref();
  }

  /** Cuts for the last time. Resolves with a word on it if anything was ever dropped. */
  async finish(): Promise<Message | undefined> {
    clearInterval(this.timer);
    await this.looking;
    const [bytes] = await this.look();
    if (bytes === undefined) return undefined;
    return {
      en: `Only the first ${bytes} bytes of its output were kept (YAKAN_MAX_OUTPUT_MB).`,
      ja: `出力は先頭の ${bytes} バイトだけを保存しました（YAKAN_MAX_OUTPUT_MB）。`,
    };
  }

  /** Gives the lengths of the streams that are cut. */
  private async look(): Promise<number[]> {
    const lengths: number[] = [];
    for (const path of [this.kept.stdout, this.kept.stderr]) {
      try {
        const { size, length, isCut } = measureKept(path, this.limitBytes);
        if (isCut) lengths.push(length);
        if (size > length) await cut(path, length);
      } catch {
        // The job's result must not depend on it, and the next look tries again.
      }
    }
    return lengths;
  }
}

/** `length` is how much of the file's `size` stays. */
export function measureKept(
  path: string,
  limitBytes: number,
): { readonly size: number; readonly length: number; readonly isCut: boolean } {
  const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  const mark = size > 0 ? readMark(path) : undefined;
  const length = Math.min(keptLength(size, mark), limitBytes);
  return { size, length, isCut: mark !== undefined || size > length };
}

/** The mark comes first, so that no reader takes the cut for the job's emptying of its file. */
async function cut(path: string, length: number): Promise<void> {
  const text = `${length}\n`;
  const mark = async (): Promise<void> => {
    if (readMark(path) !== text) await writeFile(cutMarkOf(path), text, { mode: PRIVATE_FILE_MODE });
  };
  // On a full disk there is room for it only afterwards.
  await mark().catch(() => undefined);
  await truncate(path, length);
  await mark();
}

function readMark(path: string): string | undefined {
  return existsSync(cutMarkOf(path)) ? readFileSync(cutMarkOf(path), 'utf8') : undefined;
}
