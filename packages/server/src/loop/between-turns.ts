import type { Slices } from '@yakan/core-model';

/** Does long work while jobs, requests and the lease's heartbeat go on. */
export async function betweenTurns<Result>(slices: Slices<Result>): Promise<Result> {
  for (;;) {
    const step = slices.next();
    if (step.done) return step.value;
    await new Promise(setImmediate);
  }
}
