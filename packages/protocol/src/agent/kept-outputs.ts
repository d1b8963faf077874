/**
 * Output lies in the home of the manager that was active when its job ran. After a takeover, the agent of that
 * home hands it to the manager that is active now.
 */
import type { AttemptId } from '@yakan/core-model';
import type { OutputStream } from './protocol.ts';

export const AGENT_KEPT_OUTPUT_ROUTE = '/agent/v1/kept-output';

/** The bytes that are kept of each stream. */
export type OutputSizes = Readonly<Record<OutputStream, number>>;

export interface PieceWanted {
  readonly attemptId: AttemptId;
  readonly stream: OutputStream;
  readonly offset: number;
  readonly limit: number;
}

export interface KeptPiece {
  readonly base64: string;
  /** Of all that is kept so far. */
  readonly size: number;
  /** The job wrote more than is kept, and what came after `size` bytes was dropped. */
  readonly truncated: boolean;
}

export interface KeptOutputOrder {
  readonly id: string;
  /** Retention has let go of these. */
  readonly discard?: readonly AttemptId[];
  readonly read?: PieceWanted;
}

export interface KeptOutputAnswer {
  readonly id: string;
  readonly piece?: KeptPiece;
}
