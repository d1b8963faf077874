import type { Day, Instant, Jobnet, Macros, UnitPath } from '@yakan/core-model';
import type { DroppedRuns } from './dropped-runs.ts';
import type { ExecId, Run, UnitRun } from './run.ts';

/** Who asks for runs to be made. */
export interface Registrant {
  readonly user: string;
  /** It came with the token of the service's own home, whose jobs need no user mapping. */
  readonly isServiceOwner?: boolean;
}

/** Who registered, when, and with what: the part of a registration that its runs inherit. */
export interface Entry extends Registrant {
  readonly at: Instant;
  /** The business day of `at`, which fills in what a start date leaves out. */
  readonly day: Day;
  readonly macros: Macros;
  /** `ajsentry -o` */
  readonly skipIfMissed: boolean;
}

/** A registration that goes on making runs from the schedule rules. */
export type Plan = {
  readonly entry: Entry;
  /** The cursor: the next run is looked for after this instant. */
  readonly after: Instant;
} & (
  | {
      readonly method: 'planned';
      /** The one real future run, which follows edits of the rules. */
      readonly nextRun?: ExecId;
      /** No edit sets the cursor back beyond this: where the plan began, or the latest release. */
      readonly since?: Instant;
    }
  | { readonly method: 'fixed'; readonly futureGenerations: number }
);

/** A run as it was when it was skipped, kept in case the clock turns out to have been ahead. */
export interface MissedRun {
  readonly run: Run;
  readonly units: readonly (readonly [UnitPath, UnitRun])[];
  readonly skippedAt: Instant;
}

/** A root jobnet is registered from its first `ajsentry` until `ajsleave` leaves nothing of it. */
export interface Registration {
  readonly path: UnitPath;
  /** The latest one. */
  readonly entry: Entry;
  readonly plan?: Plan;
  /** The time zone of its rules and dates. Absent: the service's. */
  readonly zone?: string;
  readonly missedRuns?: readonly MissedRun[];
  readonly suspended?: boolean;
  readonly dropped?: readonly DroppedRuns[];
  /** The latest execution day of which retention has deleted a generation that `dropped` does not cover. */
  readonly droppedThrough?: Day;
}

/** The release ID of the definition that was in force before the first release. */
export const ORIGINAL_RELEASE_ID = 'AJS_AUTO';

/** A switch of a root jobnet's definition at a set time. */
export interface Release {
  readonly id: string;
  readonly comment?: string;
  readonly at: Instant;
  readonly source: UnitPath;
  /** The source as it was when the release was booked. Gone once it has been applied. */
  readonly jobnet?: Jobnet;
}

/** The release whose definition is the jobnet's now. */
export function appliedRelease(releases: readonly Release[] | undefined): Release | undefined {
  return releases?.findLast(({ jobnet }) => !jobnet);
}
