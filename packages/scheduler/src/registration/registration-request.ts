import type { Day, Instant, Macros, UnitPath } from '@yakan/core-model';
import type { Registrant } from '../state/registration.ts';
import type { MonitoringRange } from '../state/run.ts';
import type { ListedRun } from './listed-runs.ts';

export type RegistrationTiming =
  | { readonly kind: 'immediate' }
  | { readonly kind: 'planned' }
  /** By the rules, once: the runs of a period, and then (or instead) a number of future generations. */
  | {
      readonly kind: 'fixed';
      readonly period?: { readonly from: Day; readonly to: Day };
      readonly futureGenerations?: number;
    }
  /** These runs, and after the last of them a number of future generations by the rules. */
  | { readonly kind: 'listed'; readonly runs: readonly ListedRun[]; readonly futureGenerations?: number };

export interface RegistrationRequest extends Registrant {
  readonly path: UnitPath;
  readonly timing: RegistrationTiming;
  readonly macros?: Macros;
  /** Leave out the runs whose time has already passed. */
  readonly skipPast?: boolean;
  readonly skipIfMissed?: boolean;
  readonly holdFirst?: boolean;
  /** Switches the start condition on for an immediate run. */
  readonly monitoring?: MonitoringRange;
  /** For a registration brought from elsewhere, whose start dates were anchored on that day. */
  readonly registeredOn?: Day;
  /** For the same: the occurrences up to this instant have been dealt with there, and are not made again. */
  readonly plannedUntil?: Instant;
}

export function futureGenerationsOf(timing: RegistrationTiming): number | undefined {
  return 'futureGenerations' in timing ? timing.futureGenerations : undefined;
}
