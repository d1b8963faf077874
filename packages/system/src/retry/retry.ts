import { type Clock, instant } from '@yakan/core-model';

/** How the pause between tries grows. Each caller has its own bounds. */
export interface BackOff {
  readonly firstMs: number;
  readonly longestMs: number;
  /** 2 unless given. */
  readonly factor?: number;
}

export interface RetryOptions {
  readonly backOff: BackOff;
  /** How long after the first failure the last try is made. */
  readonly forMs: number;
  readonly isWorthRetrying: (error: unknown) => boolean;
  readonly signal?: AbortSignal;
  readonly clock?: Clock;
}

/** Counts elapsed time, so setting the host's clock neither stretches a pause nor cuts it short. */
const elapsedClock: Clock = {
  now: () => instant(performance.now()),
  wakeAt(at, wake) {
    const timer = setTimeout(wake, Math.max(0, Math.round(at - performance.now())));
    return () => clearTimeout(timer);
  },
};

/** The pause that follows so many earlier pauses in a row. */
export function backOffMs({ firstMs, longestMs, factor = 2 }: BackOff, earlier: number): number {
  return Math.min(firstMs * factor ** earlier, longestMs);
}

/** Waits, but no longer than until the signal. Says whether the whole time passed. */
export function pause(ms: number, signal?: AbortSignal, clock = elapsedClock): Promise<boolean> {
  if (signal?.aborted) return Promise.resolve(false);
  return new Promise((resolve) => {
    const finish = (): void => {
      cancel();
      signal?.removeEventListener('abort', finish);
      resolve(!signal?.aborted);
    };
    const cancel = clock.wakeAt(instant(clock.now() + ms), finish);
    signal?.addEventListener('abort', finish);
  });
}

/** Repeats a step that is safe to repeat. It throws the last failure, or the signal's reason. */
export async function retry<T>(
  step: (failures: number) => Promise<T>,
  { backOff, forMs, isWorthRetrying, signal, clock = elapsedClock }: RetryOptions,
): Promise<T> {
  let deadline: number | undefined;
  for (let failures = 0; ; failures++) {
    signal?.throwIfAborted();
    try {
      return await step(failures);
    } catch (error) {
      deadline ??= clock.now() + forMs;
      const leftMs = deadline - clock.now();
      if (leftMs <= 0 || !isWorthRetrying(error)) throw error;
      await pause(Math.min(backOffMs(backOff, failures), leftMs), signal, clock);
    }
  }
}
