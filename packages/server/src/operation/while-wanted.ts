import type { Slices } from '@yakan/core-model';
import { betweenTurns } from '../loop/between-turns.ts';
import { shuttingDown } from '../loop/scheduler-service.ts';

/** Long work for an answer, which is given up when the caller has gone: a live page asks again at every change. */
export function whileWanted<Result>(slices: Slices<Result>, signal: AbortSignal): Promise<Result> {
  return betweenTurns(
    (function* () {
      for (let step = slices.next(); ; step = slices.next()) {
        if (step.done) return step.value;
        yield;
        if (signal.aborted) throw shuttingDown();
      }
    })(),
  );
}
