import { type Clock, type ErrorCode, SECOND_MS, YakanError } from '@yakan/core-model';
import type { Jp1User } from '@yakan/protocol/agent/protocol.ts';
import { retry } from '@yakan/system/retry/retry.ts';
import type { Api } from '../api.ts';

/** Another manager, as a client of its API with the token of a user there. */
export interface Peer {
  /** Never sends twice. It fails with `not-running` or `connection-lost` when no answer comes. */
  readonly call: <Name extends keyof Api>(
    name: Name,
    request: Api[Name]['request'],
    signal?: AbortSignal,
  ) => Promise<Api[Name]['response']>;
  /** Its scheduler service, if not the default one. */
  readonly service?: string;
  /** The JP1 users here who may use it besides the service owner, or `*`. */
  readonly users: readonly string[];
}

/** Asked for each request, so a renewed token reaches the jobnets that are running. */
export type FindPeer = (name: string) => Peer | undefined;

/** How long a step is tried, and which failures are worth another try. */
export interface Patience {
  readonly ms: number;
  readonly codes: readonly ErrorCode[];
}

export const NO_ANSWER = ['not-running', 'connection-lost', 'database-unavailable'] as const;
export const OWN_DATABASE: Patience = { ms: Infinity, codes: NO_ANSWER };

const BACK_OFF = { firstMs: 250, longestMs: 15 * SECOND_MS };

export function requirePeer(find: FindPeer, name: string): Peer {
  const peer = find(name);
  if (peer) return peer;
  throw new YakanError('bad-setting', {
    en: `This manager has no such peer. Add it with: yakan peer add ${name}`,
    ja: `このピアは登録されていません。yakan peer add ${name} で追加してください。`,
  });
}

/** Using a peer is acting as its user there. */
export function requireAllowed({ users }: Peer, { name, isServiceOwner }: Jp1User): void {
  if (isServiceOwner || users.includes(name) || users.includes('*')) return;
  throw new YakanError('not-permitted', {
    en: `The JP1 user ${name} may not use this peer. \`yakan peer add --for\` names those who may.`,
    ja: `JP1 ユーザー ${name} はこのピアを使用できません。使用できるユーザーは \`yakan peer add --for\` で指定します。`,
  });
}

/** Repeats a step that is safe to repeat. The last failure is thrown. */
export function persist<T>(
  { clock, signal }: { readonly clock: Clock; readonly signal: AbortSignal },
  { ms, codes }: Patience,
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
