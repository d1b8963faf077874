import { addMinutes, type Instant } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import type { Registration } from '../../state/registration.ts';
import { isPending, rootRef, type Run, type UnitRef } from '../../state/run.ts';
import { retryOf } from '../jobs/reports.ts';
import { discardRun } from './generations.ts';
import { changedUnits } from './inherit-changes.ts';
import { restoreMissedRun } from './missed-runs.ts';
import { occurrenceOfRun } from './occurrence-claims.ts';
import { nextRunOf, planOf, setPlan } from './planner.ts';
import { reopenOccurrences, settleRun } from './record-occurrences.ts';
import { replan } from './replan.ts';
import { businessDayAt } from './timetable.ts';

/**
 * A clock that was set too far on has runs skipped whose time has not really come. Once it is put right
 * they come back, while those that were really started in the meantime stay done.
 */
export function recoverMissedRuns(draft: Draft): void {
  const { now, control } = draft;
  // Until these instants every run would pass for one that was missed while the service was down.
  if ((control.startedAt ?? 0) > now) draft.control = { ...draft.control, startedAt: now };
  if (control.leftOut && control.leftOut.at > now)
    draft.control = { ...draft.control, leftOut: { ...control.leftOut, at: now } };
  for (const registration of draft.registrations.values()) recover(draft, registration);
  for (const { kind, execId, path } of draft.timers.values())
    if (kind === 'start') hastenRetry(draft, { execId, path });
}

/** A job that failed under the wrong clock would wait for its retry until that time really came. */
function hastenRetry(draft: Draft, ref: UnitRef): void {
  const { retryAt, rerun } = draft.unit(ref);
  const retry = retryAt && (rerun?.retry ?? retryOf(draft.node(ref).unit));
  const latest = retry && addMinutes(draft.now, retry.intervalMinutes);
  if (!latest || retryAt <= latest) return;
  draft.updateUnit(ref, { retryAt: latest });
  draft.visit(ref);
}

function recover(draft: Draft, registration: Registration): void {
  const { now } = draft;
  const { path, missedRuns = [] } = registration;
  const wasSkippedEarly = ({ root, expiresAt }: Run, skippedAt: Instant | undefined): boolean =>
    (root.scheduledAt ?? 0) > now ||
    (expiresAt !== undefined && expiresAt > now && expiresAt <= (skippedAt ?? 0));
  const back = missedRuns.filter(({ run, skippedAt }) => wasSkippedEarly(run, skippedAt));
  const backIds = new Set(back.map(({ run }) => run.execId));
  const isReplanned = (run: Run): boolean =>
    run.method === 'planned' &&
    registration.plan?.method === 'planned' &&
    ((run.root.scheduledAt ?? 0) > now || run.executionDay >= businessDayAt(draft, path, now));
  const skipped = draft
    .runsOf(path)
    .filter((run) => run.root.status === 'exec-deffer' && !run.root.startedAt && !run.condition)
    .filter((run) => backIds.has(run.execId) || (wasSkippedEarly(run, run.root.endedAt) && isReplanned(run)));

  for (const run of draft.runsOf(path)) {
    const { scheduledAt = 0, changeLog = [] } = run.root;
    const wasAskedForNow = [run.registeredAt, ...changeLog.map(({ at }) => at)].some(
      (at) => at === scheduledAt,
    );
    if (!isPending(run) || !run.wasDue || wasAskedForNow || scheduledAt <= now) continue;
    draft.updateRun(run.execId, { wasDue: undefined });
    draft.visit(rootRef(run));
  }
  const backAt = new Set(back.map(({ run }) => occurrenceOfRun(run)?.at));
  // A run that was moved ahead of its occurrence may have been skipped by a clock that was right.
  const staysAt = new Set(missedRuns.map(({ run }) => occurrenceOfRun(run)?.at));
  const reopened = reopenOccurrences(
    draft,
    path,
    ({ fate, at }) => fate === 'skipped' && (backAt.has(at) || (at > now && !staysAt.has(at))),
  );
  const isAhead = registration.plan?.method === 'planned' && registration.plan.after > now;
  if (back.length + skipped.length + reopened.length === 0 && !isAhead) return;

  for (const run of skipped) discardRun(draft, run);
  // A waiting jobnet must pair with the run that comes back, and not with its skip.
  const first = Math.min(businessDayAt(draft, path, now), ...back.map(({ run }) => run.executionDay));
  const dropped = registration.dropped?.filter(
    ({ executionDay, skipped: skip }) =>
      !skip || skip.at <= now || (skip.dueAt <= now && executionDay < first),
  );
  if (back.length + skipped.length > 0 || dropped?.length !== registration.dropped?.length) {
    const left = missedRuns.filter(({ run }) => !backIds.has(run.execId));
    draft.registrations.set(path, { ...registration, dropped, missedRuns: left, droppedThrough: undefined });
  }
  // Under the wrong clock the record forgot the skips of days that seemed long past.
  for (const { run, skippedAt } of missedRuns)
    if (skippedAt <= now && !backIds.has(run.execId)) settleRun(draft, run, { fate: 'skipped' });
  if (back.length > 0) dropCarriedHolds(draft, registration);
  for (const missed of back) restoreMissedRun(draft, missed);
  replan(draft, path);
}

/** A skipped run hands its holds on to the next. They come back with it, and must not be met twice. */
function dropCarriedHolds(draft: Draft, { path }: Registration): void {
  const plan = planOf(draft, path);
  const next = nextRunOf(draft, path);
  if (plan?.method !== 'planned' || !next || changedUnits(draft, next).some(([, unit]) => unit.changeLog))
    return;
  discardRun(draft, next);
  setPlan(draft, path, { ...plan, nextRun: undefined });
}
