/**
 * A trial in the manner of Jepsen: real processes under a steady load, one fault after another, and at
 * the end one check of all that happened.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { checkHistory } from './checker.ts';
import { Tally, type TrialResult } from './figures.ts';
import type { Loss } from './history.ts';
import type { Workload } from './workload.ts';

export interface Fault {
  readonly kind: string;
  /** For how long the service is left alone first. */
  readonly afterMs: number;
}

/** What an operator does about a fault. */
export interface Remedy {
  /** What the batch needs in order to go on. */
  readonly now?: () => Promise<unknown>;
  /** What can wait until it has, such as bringing back a manager that was replaced. */
  readonly later?: () => unknown;
}

/** The processes under trial. */
export interface Site<Kind extends Fault> {
  readonly workload: Workload;
  readonly losses?: readonly Loss[];
  inflict(fault: Kind, tally: Tally): Promise<Remedy>;
  close(): Promise<void>;
}

/** `goOn` is asked before each fault. The site is closed whatever happens. */
export async function runTrial<Kind extends Fault>(
  site: Site<Kind>,
  faults: Iterable<Kind>,
  goOn: (fault: Kind, tally: Tally) => boolean = () => true,
): Promise<TrialResult> {
  const { workload } = site;
  const tally = new Tally();
  try {
    await workload.start();
    for (const fault of faults) {
      if (!goOn(fault, tally)) break;
      await sleep(fault.afterMs);
      const { now, later } = await site.inflict(fault, tally);
      const inflictedAt = performance.now();
      await now?.();
      await workload.progress();
      tally.recovered(fault.kind, performance.now() - inflictedAt);
      await later?.();
    }
    const history = await workload.history(site.losses);
    return { tally, history, violations: checkHistory(history) };
  } finally {
    await workload.stop().finally(() => site.close());
  }
}

export type FaultMix<Kind extends Fault> = Record<
  Kind['kind'],
  { readonly weight: number; readonly arbitrary: fc.Arbitrary<Kind> }
>;

export const upTo = (max: number) => fc.nat({ max });
export const ofKind = <const Name>(name: Name) => ({ kind: fc.constant(name), afterMs: upTo(300) });

/**
 * Faults without end. The seed decides what is done and after how long; what the processes are doing
 * just then is up to the machine.
 */
export function* drawFaults<Kind extends Fault>(mix: FaultMix<Kind>, seed: number): Generator<Kind> {
  const fault = fc.oneof(...Object.values<FaultMix<Kind>[Kind['kind']]>(mix));
  yield* fc.sample(fc.infiniteStream(fault, { noHistory: true }), { seed, numRuns: 1, unbiased: true })[0];
}
