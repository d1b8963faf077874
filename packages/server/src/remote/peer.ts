import { type Clock, type ErrorCode, SECOND_MS, YakanError } from '@yakan/core-model';
import type { ApiClient } from '@yakan/protocol/client/api-client.ts';
import { retry } from '@yakan/system/retry/retry.ts';
import type { PeerUsers } from '../access/peer-rights.ts';
import type { Api } from '../api.ts';

/** Another manager, as a client of its API with the token of a user there. It never sends twice. */
export interface Peer extends ApiClient<Api>, PeerUsers {
  /** Its scheduler service, if not the default one. */
  readonly service?: string;
}

/** A peer is looked up for each request, so a renewed token reaches the jobnets that are running. */
export type FindPeer = (name: string) => Peer | undefined;

export type WithPeers = Readonly<{ findPeer: FindPeer }>;

/** How long a step is tried, and which failures are worth another try. */
export interface RetryPolicy {
  readonly ms: number;
  readonly codes: readonly ErrorCode[];
}

export const NO_ANSWER = ['not-running', 'connection-lost', 'database-unavailable'] as const;
export const OWN_DATABASE: RetryPolicy = { ms: Infinity, codes: NO_ANSWER };

const BACK_OFF = { firstMs: 250, longestMs: 15 * SECOND_MS };

/** Repeats a step that is safe to repeat. The last failure is thrown. */
export function persist<T>(
  { clock, signal }: { readonly clock: Clock; readonly signal: AbortSignal },
  { ms, codes }: RetryPolicy,
  step: (isRetry: boolean) => Promise<T>,
): Promise<T> {
  const isWorthRetrying = (error: unknown): boolean =>
    error instanceof YakanError && codes.includes(error.code);
  return retry((failures) => step(failures > 0), {
    backOff: BACK_OFF,
    forMs: ms,
    isWorthRetrying,
    signal,
    clock,
  });
}
