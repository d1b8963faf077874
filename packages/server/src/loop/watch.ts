import type { ServiceState } from '@yakan/scheduler';
import type { Batch } from './batch.ts';
import type { SchedulerService } from './scheduler-service.ts';

/**
 * Resolves with the first value that `notice` makes of a commit, or with nothing once the signal
 * aborts. Call it before reading the state, so that no commit falls between the two.
 */
export function nextCommit<T>(
  service: Pick<SchedulerService, 'onCommit'>,
  signal: AbortSignal,
  notice: (state: ServiceState, batch: Batch | undefined) => T | undefined,
): Promise<T | undefined> {
  return new Promise((resolve) => {
    const finish = (value?: T): void => {
      stopListening();
      signal.removeEventListener('abort', giveUp);
      resolve(value);
    };
    const giveUp = (): void => finish();
    const stopListening = service.onCommit((state, batch) => {
      const value = notice(state, batch);
      if (value !== undefined) finish(value);
    });
    if (signal.aborted) giveUp();
    else signal.addEventListener('abort', giveUp);
  });
}
