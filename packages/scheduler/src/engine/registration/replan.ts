import { formatDay, instant, type Instant, sameMessage, type UnitPath } from '@yakan/core-model';
import type { NextOccurrence, Occurrence } from '../../schedule/occurrences.ts';
import type { Draft } from '../../state/draft.ts';
import type { Plan } from '../../state/registration.ts';
import { rootRef, type Run } from '../../state/run.ts';
import { discardRun, planJobnets } from './generations.ts';
import { changedUnits, inheritChanges, inheritHolds } from './inherit-changes.ts';
import { followsEdits } from './occurrence-claims.ts';
import {
  cursorForToday,
  extendPlan,
  markSkipped,
  nextRunOf,
  occurrenceAfter,
  plannedRun,
  planOf,
  setPlan,
} from './planner.ts';
import { claimsOf, noteOpenOccurrences } from './record-occurrences.ts';
import { expiryOf } from './timetable.ts';

/**
 * Follows an edit of the rules or of a calendar. Fixed and moved runs stay as they are. The plan looks again
 * at all of today, or at what comes after `notBefore`; the record keeps it from repeating anything.
 */
export function replan(draft: Draft, path: UnitPath, notBefore?: Instant): void {
  const known = planOf(draft, path);
  if (known?.method !== 'planned') {
    extendPlan(draft, path);
    return;
  }
  const since = instant(Math.max(known.since ?? known.after, notBefore ?? 0));
  const old = nextRunOf(draft, path);
  // A run that is overdue, being held perhaps, stays within reach however old it is.
  const overdue = old?.occurrence && old.occurrence.at <= draft.now ? old.occurrence.at - 1 : Infinity;
  const today = cursorForToday(draft, path, { ...known, after: since });
  const plan = { ...known, since, after: instant(Math.max(since, Math.min(overdue, today))) };

  const claims = claimsOf(draft, path);
  const runs = draft
    .runsOf(path)
    .filter(followsEdits)
    .map((run) => {
      const to = run.occurrence && claims.successorOf(run.occurrence);
      const reach = to?.executionDay === run.executionDay ? (notBefore ?? 0) : plan.after;
      return { run, to: to && to.at > reach ? to : undefined };
    });
  const next = runs.reduce(
    (first, { to }): NextOccurrence =>
      to && (first.kind === 'never' || to.at < first.occurrence.at)
        ? { kind: 'found', occurrence: to }
        : first,
    occurrenceAfter(draft, path, plan, plan.after),
  );

  const isNext = ({ run, to }: (typeof runs)[number]): boolean =>
    next.kind === 'found' ? to?.at === next.occurrence.at : !run.occurrence;
  const first = runs.find(isNext);
  const nextRun = first ? follow(draft, first.run, next, plan) : plannedRun(draft, path, plan, next);
  for (const { run, to } of runs.filter((each) => each !== first)) {
    // Temporary changes stay with their own occurrence, even when another comes before it.
    if (to && changedUnits(draft, run).some(([, { changeLog }]) => changeLog))
      follow(draft, run, { kind: 'found', occurrence: to }, plan);
    else giveWay(draft, run, nextRun, to);
  }
  if (plan.since !== known.since || plan.after !== known.after || nextRun.execId !== known.nextRun)
    setPlan(draft, path, { ...plan, nextRun: nextRun.execId });
  const day = old?.occurrence?.executionDay;
  if (day !== undefined && draft.occurrenceRecords.get(path)?.days.some((each) => each.day === day))
    noteOpenOccurrences(draft, path, day);
}

/** A run keeps its ID while it keeps its time. */
function follow(draft: Draft, run: Run, next: NextOccurrence, plan: Plan): Run {
  if (sameSlot(next.kind === 'found' ? next.occurrence : undefined, run.occurrence)) {
    refresh(draft, run, next, plan);
    return run;
  }
  const successor = plannedRun(draft, run.path, plan, next);
  inheritChanges(draft, run, successor);
  if (successor.executionDay === run.executionDay) {
    discardRun(draft, run);
    draft.updateRun(successor.execId, { numberInDay: run.numberInDay });
  } else {
    withdraw(draft, run);
  }
  return successor;
}

/**
 * A hold is the one change that is safe on another day's run. A plan that has no date keeps all of them,
 * since a broken calendar is soon mended.
 */
function giveWay(draft: Draft, run: Run, next: Run, comesLater: Occurrence | undefined): void {
  (run.occurrence && next.occurrence ? inheritHolds : inheritChanges)(draft, run, next);
  if (comesLater ?? !run.occurrence) {
    discardRun(draft, run);
    return;
  }
  if (!run.wasDue) {
    const date = formatDay(run.executionDay);
    const reason = {
      en: `an edit or a release took its run of ${date} off the schedule`,
      ja: `定義の変更またはリリースにより、${date} の実行予定がなくなりました`,
    };
    draft.log('jobnet-cancelled', rootRef(run), { reason });
  }
  withdraw(draft, run);
}

function withdraw(draft: Draft, run: Run): void {
  const reason = {
    en: 'the schedule was edited while it waited to start',
    ja: '開始を待つ間にスケジュールが変更されました',
  };
  if (run.wasDue) markSkipped(draft, run, reason);
  else discardRun(draft, run);
}

function sameSlot(a: Occurrence | undefined, b: Occurrence | undefined): boolean {
  return (
    a?.at === b?.at && a?.executionDay === b?.executionDay && a?.rule === b?.rule && a?.ruleDay === b?.ruleDay
  );
}

/** The run keeps its time and its ID; its time-out, deadlines, hold and nested jobnets may have changed. */
function refresh(draft: Draft, run: Run, next: NextOccurrence, { entry }: Plan): void {
  if (next.kind === 'never') {
    if (!sameMessage(next.reason, run.root.reason)) draft.updateUnit(rootRef(run), { reason: next.reason });
    return;
  }
  const { occurrence } = next;
  const expiresAt = expiryOf(draft, run.path, run.executionDay, occurrence.at);
  if (expiresAt !== run.expiresAt || occurrence.origin !== run.occurrence?.origin)
    draft.updateRun(run.execId, { expiresAt, occurrence });
  planJobnets(draft, run, entry.day);
  draft.visit(rootRef(run));
}
