import { z } from 'zod';
import { attemptId, type Infer, messageSchema } from './parts.ts';

export const OUTPUT_PIECE_BYTES = 512 * 1024;

const count = z.int().min(0);

export const outputStream = z.enum(['stdout', 'stderr']);
export type OutputStream = Infer<typeof outputStream>;

export const outputRequest = z.object({
  attemptId: z.string(),
  stream: outputStream,
  offset: count,
  base64: z.string().max(2 * OUTPUT_PIECE_BYTES),
  /** The stream ends with this piece, and is on the manager's disk before the answer. */
  last: z.boolean(),
  /** What the job wrote after this piece was dropped. */
  truncated: z.boolean().optional(),
});
export type OutputRequest = Infer<typeof outputRequest>;

export const outputResponse = z.object({
  /** How much the manager has, which is where to go on. `null` if the attempt is not open on this host. */
  size: count.nullable(),
});
export type OutputResponse = Infer<typeof outputResponse>;

const pieceWanted = z.object({ attemptId, stream: outputStream, offset: count, limit: count });
export type PieceWanted = Infer<typeof pieceWanted>;

const keptPiece = z.object({
  base64: z.string(),
  /** Of all that is kept so far. */
  size: count,
  /** The job wrote more than is kept, and what came after `size` bytes was dropped. */
  truncated: z.boolean(),
});
export type KeptPiece = Infer<typeof keptPiece>;

/**
 * Output lies in the home of the manager that was active when its job ran. After a takeover, the agent of that
 * home hands it to the manager that is active now.
 */
export const keptOutputOrder = z.object({
  id: z.string(),
  /** Retention has let go of these. */
  discard: z.array(attemptId).optional(),
  read: pieceWanted.optional(),
});
export type KeptOutputOrder = Infer<typeof keptOutputOrder>;

export const keptOutputAnswer = z.object({ id: z.string(), piece: keptPiece.optional() });
export type KeptOutputAnswer = Infer<typeof keptOutputAnswer>;

/**
 * How a host fetches its jobs' transfer files. It names an attempt and a number, never a path, and asks
 * piece by piece, so the manager keeps nothing between requests and may restart in the middle.
 */
export const transferRequest = z.object({ attemptId: z.string(), number: z.int(), offset: count });
export type TransferRequest = Infer<typeof transferRequest>;

const transferPiece = z.object({
  kind: z.literal('piece'),
  base64: z.string(),
  /** Of the whole file. */
  size: z.int(),
  /** The file's permission bits. */
  mode: count.max(0o777),
  /** Differs once the file has been changed or replaced. */
  stamp: z.string(),
});
export type TransferPiece = Infer<typeof transferPiece>;

export const transferResponse = z.discriminatedUnion('kind', [
  transferPiece,
  z.object({ kind: z.literal('refused'), reason: messageSchema }),
  /** The attempt is not open on this host, or is to be killed. */
  z.object({ kind: z.literal('withdrawn') }),
]);
export type TransferResponse = Infer<typeof transferResponse>;
