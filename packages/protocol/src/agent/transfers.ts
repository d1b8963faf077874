/**
 * How a host fetches its jobs' transfer files. It names an attempt and a number, never a path, and asks
 * piece by piece, so the manager keeps nothing between requests and may restart in the middle.
 */
import type { AttemptId, Message } from '@yakan/core-model';
import type { ProcessTask } from './protocol.ts';

export const AGENT_TRANSFER_ROUTE = '/agent/v1/transfer';

export interface TransferRequest {
  readonly attemptId: AttemptId;
  readonly number: number;
  readonly offset: number;
}

export interface TransferPiece {
  readonly kind: 'piece';
  readonly base64: string;
  /** Of the whole file. */
  readonly size: number;
  /** The file's permission bits. */
  readonly mode: number;
  /** Differs once the file has been changed or replaced. */
  readonly stamp: string;
}

export type TransferResponse =
  | TransferPiece
  | { readonly kind: 'refused'; readonly reason: Message }
  /** The attempt is not open on this host, or is to be killed. */
  | { readonly kind: 'withdrawn' };

/** The files of the manager's host, as far as a task's user may read them. */
export interface TransferSources {
  read(task: ProcessTask, number: number, offset: number): Promise<TransferResponse>;
}
