import { addDays, type Instant, type UnitPath, YakanError } from '@yakan/core-model';
import { MERGE_DAYS, occurrencesBetween } from '../../schedule/occurrences.ts';
import type { Draft } from '../../state/draft.ts';
import type { Plan } from '../../state/registration.ts';
import { isPending } from '../../state/run.ts';
import { setPlan } from './planner.ts';
import { noteOpenOccurrences, settleOccurrence, settleRun } from './record-occurrences.ts';
import { businessDayAt, orFault, timetableOf } from './timetable.ts';

/** The occurrences after one instant, up to and including another. */
interface Stretch {
  readonly after: Instant;
  readonly through: Instant;
}

/** A planned registration as it was stored before schema 0011, when its cursor was its only record. */
type StoredPlan = Extract<Plan, { method: 'planned' }> & {
  /** The cursor before the latest runs were cancelled. */
  readonly beforeCancel?: Instant;
  /** What expired without ever falling due. */
  readonly missed?: Stretch;
  /** What was dealt with beyond the cursor. */
  readonly done?: readonly Stretch[];
};

/** Gives the registrations of an earlier release their record of occurrences, from their runs and their cursors. */
export function upgradePlans(draft: Draft): void {
  for (const { path, plan } of draft.registrations.values()) {
    const isRecorded = draft.occurrenceRecords.get(path) !== undefined;
    if (plan?.method === 'planned' && plan.since === undefined) upgradePlan(draft, path, plan);
    if (isRecorded) continue;
    for (const run of draft.runsOf(path))
      if (!isPending(run) && run.root.status !== 'exec-deffer') settleRun(draft, run, { fate: 'started' });
  }
}

function upgradePlan(draft: Draft, path: UnitPath, plan: StoredPlan): void {
  const { entry, nextRun, after, beforeCancel, missed, done = [] } = plan;
  const holds = (stretch: Stretch | undefined, at: Instant): boolean =>
    stretch !== undefined && stretch.after < at && at <= stretch.through;
  const first = addDays(businessDayAt(draft, path, draft.now), -MERGE_DAYS);
  const last = businessDayAt(draft, path, Math.max(after, ...done.map(({ through }) => through)) as Instant);
  const found = orFault(() => occurrencesBetween(timetableOf(draft, path, entry.day), first, last));
  const hasRun = new Set(draft.runsOf(path).map((run) => isPending(run) && run.occurrence?.at));
  const dealtWith = (found instanceof YakanError ? [] : found).filter(
    ({ at }) =>
      at >= entry.at &&
      !hasRun.has(at) &&
      !holds(missed, at) &&
      (at <= after || done.some((each) => holds(each, at))),
  );
  for (const occurrence of dealtWith) {
    const isCancelled =
      beforeCancel !== undefined && holds({ after: beforeCancel, through: after }, occurrence.at);
    const outcome = isCancelled
      ? ({ fate: 'cancelled', changesCarried: true } as const)
      : ({ fate: 'started' } as const);
    settleOccurrence(draft, path, { ...occurrence, ...outcome });
    noteOpenOccurrences(draft, path, occurrence.executionDay);
  }
  const since = Math.min(
    after,
    beforeCancel ?? after,
    missed && missed.through > draft.now ? missed.after : after,
  );
  setPlan(draft, path, { method: 'planned', entry, nextRun, after, since: since as Instant });
}
