import { type Clock, type ErrorCode, instant, SECOND_MS, YakanError } from '@yakan/core-model';
import type { Jp1User } from '@yakan/protocol/agent/protocol.ts';
import type { Api } from '../http/operations.ts';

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

const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 15 * SECOND_MS;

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
export async function persist<T>(
  { clock, signal }: { readonly clock: Clock; readonly signal: AbortSignal },
  { ms, codes }: Patience,
  step: (isRetry: boolean) => Promise<T>,
): Promise<T> {
  let deadline: number | undefined;
  for (let pauseMs = FIRST_PAUSE_MS; ; pauseMs = Math.min(pauseMs * 2, LONGEST_PAUSE_MS)) {
    signal.throwIfAborted();
    try {
      return await step(deadline !== undefined);
    } catch (error) {
      deadline ??= clock.now() + ms;
      if (!(error instanceof YakanError && codes.includes(error.code)) || clock.now() >= deadline)
        throw error;
      await pauseUntil(clock, Math.min(clock.now() + pauseMs, deadline), signal);
    }
  }
}

function pauseUntil(clock: Clock, at: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const finish = (): void => {
      cancel();
      signal.removeEventListener('abort', finish);
      resolve();
    };
    const cancel = clock.wakeAt(instant(at), finish);
    if (signal.aborted) finish();
    else signal.addEventListener('abort', finish);
  });
}
