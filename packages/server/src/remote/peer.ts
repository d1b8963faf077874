import { type Clock, type ErrorCode, SECOND_MS, YakanError } from '@yakan/core-model';
import { retry } from '@yakan/system/retry/retry.ts';
import type { PeerUsers } from '../access/peer-rights.ts';
import type { Api } from '../api.ts';

/** Another manager, as a client of its API with the token of a user there. */
export interface Peer extends PeerUsers {
  /** Never sends twice. It fails with `not-running` or `connection-lost` when no answer comes. */
  readonly call: <Name extends keyof Api>(
    name: Name,
    request: Api[Name]['request'],
    signal?: AbortSignal,
  ) => Promise<Api[Name]['response']>;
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
