import { setMaxListeners } from 'node:events';
import { type AttemptId, errorText, type Logger, SECOND_MS } from '@yakan/core-model';
import {
  AGENT_OUTPUT_ROUTE,
  type OutputRequest,
  type OutputStream,
  type Report,
} from '@yakan/protocol/agent/protocol.ts';
import PQueue from 'p-queue';
import { OUTPUT_PIECE_BYTES, outputResponse } from '@yakan/protocol/agent/schemas/files.ts';
import { pause } from '@yakan/system/retry/retry.ts';
import { discardOutput, keptOutput, readPiece } from '../output/kept-output.ts';
import { measureKept } from '../output/output-limit.ts';
import type { ManagerLink } from './manager-link.ts';

const STREAMS = ['stdout', 'stderr'] as const;
const LOOK_INTERVAL_MS = 250;
/** With the size of a piece, this bounds the memory that output takes. */
const PIECES_AT_ONCE = 4;
const LAST_DELIVERY_MS = 2 * SECOND_MS;

interface Upload {
  readonly ending: AbortController;
  readonly done: Promise<unknown>;
}

/** Sends jobs' output to the manager as it grows. The manager says how much it has, so nothing is remembered here. */
export class OutputUpload {
  private readonly uploads = new Map<AttemptId, Upload>();
  private readonly pieces = new PQueue({ concurrency: PIECES_AT_ONCE });
  private readonly giveUp = new AbortController();

  constructor(
    private readonly link: ManagerLink,
    private readonly outputDir: string,
    private readonly limitBytes: number,
    private readonly logger: Logger,
  ) {
    setMaxListeners(0, this.giveUp.signal);
  }

  /** Lets a start go at once, and an end when the manager has all of the output. */
  before(report: Report, send: () => void): void {
    const { attemptId } = report;
    const { ending, done } = this.uploads.get(attemptId) ?? this.begin(attemptId);
    if (report.kind === 'started') return send();
    ending.abort();
    void done.then(() => {
      this.uploads.delete(attemptId);
      if (!this.giveUp.signal.aborted) send();
    });
  }

  discard(attemptId: AttemptId): void {
    try {
      discardOutput(this.outputDir, attemptId);
    } catch (error) {
      this.logger.warn({ attemptId, cause: errorText(error) }, 'Cannot delete output that the manager has');
    }
  }

  /** Jobs that have ended get a brief chance. The next agent takes up whatever is left. */
  async stop(): Promise<void> {
    const uploads = [...this.uploads.values()];
    const deadline = setTimeout(() => this.giveUp.abort(), LAST_DELIVERY_MS);
    await Promise.all(uploads.filter(({ ending }) => ending.signal.aborted).map(({ done }) => done));
    clearTimeout(deadline);
    this.giveUp.abort();
    for (const { ending } of uploads) ending.abort();
    await Promise.all(uploads.map(({ done }) => done));
  }

  private begin(attemptId: AttemptId): Upload {
    const ending = new AbortController();
    const streams = STREAMS.map((stream) =>
      this.follow(attemptId, stream, ending.signal).catch((error: unknown) => {
        this.logger.error({ attemptId, stream, cause: errorText(error) }, 'Cannot read the output of a job');
      }),
    );
    const upload = { ending, done: Promise.all(streams) };
    this.uploads.set(attemptId, upload);
    return upload;
  }

  private async follow(attemptId: AttemptId, stream: OutputStream, ending: AbortSignal): Promise<void> {
    const path = keptOutput(this.outputDir, attemptId)[stream];
    let sent = 0;
    for (let ended = false; !ended;) {
      await pause(LOOK_INTERVAL_MS, ending);
      ended = ending.aborted;
      // Going only this far keeps a daemon that writes on from holding up the job's end.
      const { length: size, isCut } = measureKept(path, this.limitBytes);
      if (size < sent) sent = 0;
      for (let due = ended ? size > 0 : sent < size; due;) {
        const offset = sent;
        const end = Math.min(size, offset + OUTPUT_PIECE_BYTES);
        const last = ended && end === size;
        const piece = { attemptId, stream, offset, last, truncated: isCut && end === size };
        const kept = await this.pieces.add(async () =>
          this.send({ ...piece, base64: await readPiece(path, offset, end) }),
        );
        if (kept === undefined) return;
        sent = Math.min(kept, size);
        // No progress means that the file has shrunk meanwhile.
        due = kept !== offset && (sent < size || (ended && !last));
      }
    }
  }

  /** Gives how much the manager has, or nothing if there is no point in going on. */
  private async send(piece: OutputRequest): Promise<number | undefined> {
    const { signal } = this.giveUp;
    const answer = await this.link.persist(
      async () => outputResponse.parse(JSON.parse(await this.link.post(AGENT_OUTPUT_ROUTE, piece, signal))),
      signal,
    );
    return answer?.size ?? undefined;
  }
}
