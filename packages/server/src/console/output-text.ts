import { decodeOutput, decodeText, type TextEncoding } from '@yakan/core-model';
import type { PieceWanted } from '@yakan/protocol/agent/protocol.ts';
import { z } from 'zod';
import { resultId } from '../actions/operations/find-result.ts';
import { findActionJob } from '../actions/operations/output.ts';
import type { WithAgents } from '../agents/agents.ts';
import type { WithHomes } from '../homes/homes.ts';
import type { Manager } from '../manager.ts';
import { type Call, managerOperation, type ServiceCall, serviceOperation } from '../operation/operation.ts';
import { readOutputPiece } from '../output/kept-output.ts';
import { attemptRequest, findAttempt, pieceRequest } from '../runs/operations/output.ts';

const WINDOW_BYTES = 128 * 1024;
const NEWLINE = 0x0a;

export interface OutputText {
  readonly text: string;
  /** The bytes that `text` is made of. */
  readonly from: number;
  readonly to: number;
  readonly size: number;
  readonly encoding: TextEncoding;
  /** The attempt had ended before `size` was taken. */
  readonly ended: boolean;
}

/** A window of whole lines on an attempt's output, decoded. It costs the same in a file of any size. */
export const readOutputText = serviceOperation(
  { name: 'console/output', need: 'view' },
  {
    ...attemptRequest,
    stream: pieceRequest.stream,
    /** Absent: the last lines. */
    window: z
      .union([z.strictObject({ from: z.int().min(0) }), z.strictObject({ to: z.int().min(0) })])
      .optional(),
    /** Absent: what the bytes show. */
    encoding: z.enum(['utf-8', 'cp932', 'euc-jp']).optional(),
  },
  async (
    { service, manager }: ServiceCall<WithAgents & WithHomes>,
    { stream, window, encoding, ...asked },
  ): Promise<OutputText> => {
    const { id, endedAt } = await service.read((view) => findAttempt(view, asked));
    const text = await readWindow(manager, { attemptId: id, stream }, window, encoding);
    return { ...text, ended: endedAt !== undefined };
  },
);

/** The last lines that an action's command wrote, decoded. */
export const readActionText = managerOperation(
  { name: 'console/action-output', need: 'view' },
  { id: resultId, stream: pieceRequest.stream },
  async (call: Call<WithAgents & WithHomes>, { id, stream }): Promise<OutputText> => {
    const { attemptId, end } = await findActionJob(call, id);
    return { ...(await readWindow(call.manager, { attemptId, stream })), ended: end !== undefined };
  },
);

async function readWindow(
  manager: Manager & WithAgents & WithHomes,
  file: Pick<PieceWanted, 'attemptId' | 'stream'>,
  window?: { readonly from: number } | { readonly to: number },
  encoding?: TextEncoding,
): Promise<Omit<OutputText, 'ended'>> {
  const read = async (offset: number, limit: number): Promise<{ bytes: Buffer; size: number }> => {
    const { base64, size } = await readOutputPiece(manager, { ...file, offset, limit });
    return { bytes: Buffer.from(base64, 'base64'), size };
  };
  const { size } = await read(0, 0);
  const wantedEnd = !window ? size : 'to' in window ? window.to : window.from + WINDOW_BYTES;
  const end = Math.min(size, wantedEnd);
  // The byte before the window tells whether it begins with a line.
  const offset = Math.max(
    0,
    Math.min(end, window && 'from' in window ? window.from : end - WINDOW_BYTES) - 1,
  );
  const { bytes } = await read(offset, end - offset);

  // No character of these encodings contains a newline's byte. A line of half a window or more is cut.
  const firstLine = bytes.indexOf(NEWLINE) + 1;
  const head =
    offset === 0 ? 0 : firstLine > 0 && firstLine < WINDOW_BYTES / 2 ? firstLine : Math.min(1, bytes.length);
  const lastLine = bytes.lastIndexOf(NEWLINE) + 1;
  const tail =
    end < size && lastLine > head && bytes.length - lastLine < WINDOW_BYTES / 2 ? lastLine : bytes.length;
  const lines = bytes.subarray(head, tail);
  const decoded = encoding ? decodeText(lines, encoding) : decodeOutput(lines);
  return {
    text: decoded.text,
    from: offset + head,
    to: offset + tail,
    size,
    encoding: decoded.encoding,
  };
}
