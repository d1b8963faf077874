import fc from 'fast-check';
import { type FaultMix, ofKind, upTo } from './trial.ts';

const VICTIMS = ['active manager', 'standby manager', 'local agent', 'remote agent', 'database'] as const;
export type PairVictim = (typeof VICTIMS)[number];

export type PairFault = { readonly afterMs: number } & (
  | { readonly kind: 'kill'; readonly victims: readonly PairVictim[]; readonly inCommit: boolean }
  /** It goes on only when the standby has taken over and started a job. */
  | { readonly kind: 'manager paused'; readonly inCommit: boolean }
  /** For longer than the lease. */
  | { readonly kind: 'database paused' }
  /** The active manager is cut off until the standby has taken over. What it sent meanwhile arrives then. */
  | { readonly kind: 'database partition' }
  /** Of the active manager, with the answer to a commit still to come. */
  | { readonly kind: 'database half-open' }
  | {
      readonly kind: 'agent partition';
      readonly onlyReplies: boolean;
      readonly forMs: number;
      readonly heal: 'deliver' | 'reset';
    }
  | { readonly kind: 'agent half-open' }
);

const inCommit = fc.boolean();
const victims = fc.shuffledSubarray([...VICTIMS], { minLength: 1 });

export const PAIR_FAULTS: FaultMix<PairFault> = {
  kill: { weight: 40, arbitrary: fc.record({ ...ofKind('kill'), victims, inCommit }) },
  'manager paused': { weight: 6, arbitrary: fc.record({ ...ofKind('manager paused'), inCommit }) },
  'database paused': { weight: 2, arbitrary: fc.record(ofKind('database paused')) },
  'database partition': { weight: 4, arbitrary: fc.record(ofKind('database partition')) },
  'database half-open': { weight: 4, arbitrary: fc.record(ofKind('database half-open')) },
  'agent partition': {
    weight: 6,
    arbitrary: fc.record({
      ...ofKind('agent partition'),
      onlyReplies: fc.boolean(),
      forMs: upTo(1500),
      heal: fc.constantFrom('deliver', 'reset'),
    }),
  },
  // An agent takes 35 s to give a silent connection up.
  'agent half-open': { weight: 1, arbitrary: fc.record(ofKind('agent half-open')) },
};
