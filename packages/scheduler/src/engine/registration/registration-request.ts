import type { Day, Instant, Macros, UnitPath } from '@yakan/core-model';
import type { SettledOccurrence } from '../../state/occurrence-record.ts';
import type { Registrant } from '../../state/registration.ts';
import type { MonitoringRange } from '../../state/run.ts';
import type { ListedRun } from './listed-runs.ts';

export type RegistrationTiming =
  | { readonly kind: 'immediate' }
  /** `runs` are those of a saved registration that an operator had added or moved. */
  | { readonly kind: 'planned'; readonly runs?: readonly ListedRun[] }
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
  /** With `skipPast`, a planned jobnet still monitors its start condition for what is left of a time that has passed. */
  readonly resumeMonitoring?: boolean;
  readonly skipIfMissed?: boolean;
  readonly holdFirst?: boolean;
  /** Switches the start condition on for an immediate run. */
  readonly monitoring?: MonitoringRange;
  /** For a registration brought from elsewhere, whose start dates were anchored on that day. */
  readonly registeredOn?: Day;
  /** For the same: the occurrences up to this instant have been dealt with there, and are not made again. */
  readonly plannedUntil?: Instant;
  /** Present for a saved registration: what had become of its latest occurrences. */
  readonly settled?: readonly SettledOccurrence[];
  /** The caller's time zone, in which the rules and dates are read from here on. */
  readonly zone?: string;
}

export function futureGenerationsOf(timing: RegistrationTiming): number | undefined {
  return 'futureGenerations' in timing ? timing.futureGenerations : undefined;
}
