import { type ErrorCode, SECOND_MS, YakanError } from '@yakan/core-model';
import { CLIENT_BACK_OFF } from '@yakan/protocol/client/active-manager.ts';
import type { Api } from '@yakan/server';
import { backOffMs, pause } from '@yakan/system/retry/retry.ts';

/** The changes that a request key makes safe to send again. */
export const KEYED_OPERATIONS: ReadonlySet<keyof Api> = new Set([
  'registrations/enter',
  'registrations/leave',
  'registrations/suspend',
  'registrations/resume',
  'runs/rerun',
  'runs/kill',
  'runs/interrupt',
  'runs/change-status',
  'plans/change',
  'releases/book',
  'releases/cancel',
  'units/define',
  'units/edit',
  'units/copy',
  'units/delete',
  'units/apply',
  'calendars/change',
  'calendars/close-holidays',
  'queued-jobs/submit',
  'queued-jobs/operate',
] as const);

const MANAGER_AWAY: readonly ErrorCode[] = ['not-running', 'connection-lost', 'database-unavailable'];
/** Covers a restart of the manager, and a takeover with the default lease. */
const PATIENCE_MS = 15 * SECOND_MS;

/** Whether asking again later may help. */
export function isManagerAway(error: unknown): boolean {
  return error instanceof YakanError && MANAGER_AWAY.includes(error.code);
}

/** It need only differ from the user's other keys, which is not worth loading node:crypto on every start. */
export function newRequestKey(): string {
  return [Date.now(), process.pid, Math.random(), Math.random()].map((part) => part.toString(36)).join('-');
}

/** Sends a request with a key, and again if its answer is lost. If none ever comes, it fails as it first did. */
export async function repeatIfLost<Answer>(
  send: () => Promise<Answer>,
  status: () => Promise<Api['manager/status']['response']>,
): Promise<Answer> {
  try {
    return await send();
  } catch (lost) {
    if (!(lost instanceof YakanError) || lost.code !== 'connection-lost') throw lost;
    const since = performance.now();
    for (let failures = 0; performance.now() - since < PATIENCE_MS; failures++) {
      await pause(backOffMs(CLIENT_BACK_OFF, failures));
      try {
        // A manager that knows no keys would carry the request out again.
        if (!(await status()).keepsRequestKeys) break;
        return await send();
      } catch (error) {
        // Such a refusal says nothing of what became of the first request.
        if (error instanceof YakanError && error.code === 'not-authenticated') break;
        if (!isManagerAway(error)) throw error;
      }
    }
    throw lost;
  }
}
