import { setTimeout } from 'node:timers/promises';
import { instant, type Instant } from '@yakan/core-model';

/** The agent watches real processes, so it always lives in real time. */
export function now(): Instant {
  return instant(Date.now());
}

/** Waits, but no longer than until the signal. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  await setTimeout(ms, undefined, { signal }).catch(() => undefined);
}
