import { MINUTE_MS } from '@yakan/core-model';
import { CLIENT_BACK_OFF } from '@yakan/protocol/client/active-manager.ts';
import type { Api } from '@yakan/server';
import { backOffMs, pause } from '@yakan/system/retry/retry.ts';
import type { Client } from './client.ts';
import { isManagerAway } from './repeat.ts';

export type WaitEnd = Api['runs/wait']['response'] | { readonly outcome: 'manager-gone' };

/** Long enough for a restart or an upgrade, during which the jobs go on. */
const PATIENCE_MS = 5 * MINUTE_MS;

/** Waits for a generation to end, through takeovers, and restarts of the manager and of its database. */
export async function waitForRun(
  client: Client,
  request: Api['runs/wait']['request'],
  patienceMs = PATIENCE_MS,
): Promise<WaitEnd> {
  let away: { readonly since: number; failures: number } | undefined;
  while (!away || performance.now() - away.since <= patienceMs) {
    try {
      // A quick question first: its answer shows that the manager is back, which the long wait cannot.
      const status = away && (await client.call('manager/status', {}));
      if (status?.database === 'up' && status.role !== 'standby') away = undefined;
      return await client.call('runs/wait', request);
    } catch (error) {
      if (!isManagerAway(error)) throw error;
    }
    away ??= { since: performance.now(), failures: 0 };
    await pause(backOffMs(CLIENT_BACK_OFF, away.failures++));
  }
  return { outcome: 'manager-gone' };
}
