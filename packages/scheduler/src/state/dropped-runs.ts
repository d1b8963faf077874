import type { Day, Instant, Status, UnitPath } from '@yakan/core-model';
import type { ExecId } from './run.ts';

/** What waits, connectors and numbering need of generations that retention has deleted. Equal neighbours share one. */
export interface DroppedRuns {
  readonly executionDay: Day;
  /** The first and the last `numberInDay`. */
  readonly numbers: readonly [first: number, last: number];
  readonly status: Status;
  /** The `order` of the last of them. */
  readonly order?: number;
  /** For one that was skipped. A clock that is put right takes back the skips that it had got ahead to. */
  readonly skipped?: { readonly at: Instant; readonly dueAt: Instant };
  /** How the units ended that a wait condition named. */
  readonly units?: Readonly<Record<UnitPath, Status>>;
  /** An operator erased these failures. Who waited for one goes by the day's next run, and waits until there is one. */
  readonly dismissed?: true;
  /** A schedule made them, rather than an immediate registration. */
  readonly isScheduled?: true;
  /** For a monitoring generation, its own ID. */
  readonly monitor?: ExecId;
  /** For execution generations, the ID of their monitoring generation. */
  readonly triggeredBy?: ExecId;
}

/** The record covers this many execution days that had a run. */
const DAYS_REMEMBERED = 31;

/** Adds to the record, which is in order of day and number, and gives the latest day that fell out of it. */
export function withDropped(
  known: readonly DroppedRuns[],
  added: readonly DroppedRuns[],
): { readonly dropped: DroppedRuns[]; readonly forgotten?: Day } {
  const all = [...known, ...added].sort(
    (a, b) => a.executionDay - b.executionDay || a.numbers[0] - b.numbers[0],
  );
  const forgotten = [...new Set(all.map(({ executionDay }) => executionDay))].at(-DAYS_REMEMBERED - 1);
  const dropped: DroppedRuns[] = [];
  for (const runs of all.filter(({ executionDay }) => executionDay > (forgotten ?? -Infinity))) {
    const last = dropped.at(-1);
    if (last && last.numbers[1] + 1 === runs.numbers[0] && outcomeOf(last) === outcomeOf(runs))
      dropped[dropped.length - 1] = {
        ...((runs.order ?? 0) < (last.order ?? 0) ? last : runs),
        numbers: [last.numbers[0], runs.numbers[1]],
      };
    else dropped.push(runs);
  }
  return { dropped, forgotten };
}

function outcomeOf(runs: DroppedRuns): string {
  const { executionDay, status, skipped, units, isScheduled, dismissed, monitor, triggeredBy } = runs;
  return JSON.stringify([executionDay, status, skipped, units, isScheduled, dismissed, monitor, triggeredBy]);
}
