import { DAY_MS, type Instant, type Message, MINUTE_MS } from '@yakan/core-model';

/** How long a job waits for a host that says nothing. */
export const HOST_WAIT_MINUTES = { queued: 10, running: 30 } as const;

export type Phase = keyof typeof HOST_WAIT_MINUTES;

/** The wait begins when the job came or the host went, whichever is later. */
export function hasWaitedOut(phase: Phase, since: Instant, silentSince: Instant, now: Instant): boolean {
  return now - Math.max(since, silentSince) >= HOST_WAIT_MINUTES[phase] * MINUTE_MS;
}

const REJOINING_DAYS = 7;

/**
 * Whether the orders to kill what a host was given can be dropped. A host that is merely silent may
 * hold such a job in its queue for any time, whereas the agent of a revoked one is turned away and exits.
 */
export function isGoneForGood(revokedAt: Instant | undefined, now: Instant): boolean {
  return revokedAt !== undefined && now - revokedAt >= REJOINING_DAYS * DAY_MS;
}

export function silentHost(host: string, phase: Phase): Message {
  const minutes = HOST_WAIT_MINUTES[phase];
  return {
    en: `the host "${host}" was not connected for ${minutes} minutes`,
    ja: `ホスト "${host}" からの接続が ${minutes} 分間ありませんでした`,
  };
}

export function forgottenHost(host: string): Message {
  return { en: `the host "${host}" is no longer in its pool`, ja: `ホスト "${host}" はプールから外れました` };
}

export function revokedHost(host: string): Message {
  return { en: `the host "${host}" has been revoked`, ja: `ホスト "${host}" の登録は取り消されています` };
}
