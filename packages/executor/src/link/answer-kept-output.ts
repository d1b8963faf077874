import { errorText, type Logger } from '@yakan/core-model';
import {
  AGENT_KEPT_OUTPUT_ROUTE,
  type KeptOutputOrder,
  type KeptPiece,
  type PieceWanted,
} from '@yakan/protocol/agent/protocol.ts';
import { discardOutput, keptOutput, readPiece } from '../output/kept-output.ts';
import { measureKept } from '../output/output-limit.ts';
import type { ManagerLink } from './manager-link.ts';

/** Serves this home's output to the manager of another. The answer is not repeated: the manager gives up on it. */
export async function answerOutputOrder(
  { id, read, discard = [] }: KeptOutputOrder,
  {
    link,
    outputDir,
    logger,
  }: { readonly link: ManagerLink; readonly outputDir: string; readonly logger: Logger },
  stop: AbortSignal,
): Promise<void> {
  try {
    for (const attemptId of discard) discardOutput(outputDir, attemptId);
    await link.post(AGENT_KEPT_OUTPUT_ROUTE, { id, piece: read && (await pieceOf(outputDir, read)) }, stop);
  } catch (error) {
    if (!stop.aborted) logger.warn({ cause: errorText(error) }, 'Cannot hand kept output to the manager');
  }
}

async function pieceOf(
  outputDir: string,
  { attemptId, stream, offset, limit }: PieceWanted,
): Promise<KeptPiece> {
  const path = keptOutput(outputDir, attemptId)[stream];
  const { length: size, isCut: truncated } = measureKept(path, Infinity);
  const end = Math.min(size, offset + limit);
  return { base64: offset < end ? await readPiece(path, offset, end) : '', size, truncated };
}
