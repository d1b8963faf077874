import { instant, type Instant, type Message, MINUTE_MS, type UnitPath, YakanError } from '@yakan/core-model';
import { type NextOccurrence, nextOccurrence } from '../../schedule/occurrences.ts';
import type { Draft } from '../../state/draft.ts';
import { appliedRelease, type Plan } from '../../state/registration.ts';
import { isPending, rootRef, type Run } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { createRun, standDownRun } from './generations.ts';
import { keepMissedRun } from './missed-runs.ts';
import { followsEdits, OccurrenceClaims, occurrenceOfRun } from './occurrence-claims.ts';
import { noteOpenOccurrences, settleRun } from './record-occurrences.ts';
import { businessDayAt, orFault, startOfBusinessDay, timetableOf } from './timetable.ts';

// A plan is a cursor over the occurrences of the schedule rules. The step that starts, skips or cancels
// a run puts its occurrence on record, and the cursor passes over whatever is on record. So whatever
// the clock or an edit does to the cursor, no occurrence runs twice.

export function planOf(view: ServiceView, path: UnitPath): Plan | undefined {
  return view.registrations.get(path)?.plan;
}

/** The run that a planned registration is at. */
export function nextRunOf(view: ServiceView, path: UnitPath): Run | undefined {
  const plan = planOf(view, path);
  return plan?.method === 'planned' && plan.nextRun ? view.run(plan.nextRun) : undefined;
}

export function setPlan(draft: Draft, path: UnitPath, plan: Plan | undefined): void {
  const registration = draft.registrations.get(path);
  if (registration) draft.registrations.set(path, { ...registration, plan });
}

/** The first occurrence after an instant that has not been dealt with. */
export function occurrenceAfter(
  view: ServiceView,
  path: UnitPath,
  plan: Plan,
  after: Instant,
): NextOccurrence {
  const timetable = timetableOf(view, path, plan.entry.day);
  const claims = new OccurrenceClaims(view, timetable);
  for (let from = after; ;) {
    const next = orFault(() => nextOccurrence(timetable, from));
    if (next instanceof YakanError) return { kind: 'never', reason: next.text };
    if (next.kind === 'never' || !claims.on(next.occurrence)) return next;
    from = next.occurrence.at;
  }
}

/** Where a plan made now begins: today's runs count even if their time has passed, and yesterday's do not. */
export function cursorForToday(view: ServiceView, path: UnitPath, plan: Plan): Instant {
  const today = businessDayAt(view, path, view.now);
  let after = instant(Math.max(plan.after, startOfBusinessDay(view, path, today) - 1));
  for (;;) {
    const next = occurrenceAfter(view, path, plan, after);
    if (next.kind === 'never' || next.occurrence.executionDay >= today || next.occurrence.at >= view.now)
      return after;
    after = next.occurrence.at;
  }
}

/** Makes the future runs that the plan owes. */
export function extendPlan(draft: Draft, path: UnitPath): void {
  const plan = planOf(draft, path);
  if (plan?.method === 'planned' && !plan.nextRun) {
    const run = runFor(draft, path, plan, occurrenceAfter(draft, path, plan, plan.after));
    setPlan(draft, path, { ...plan, nextRun: run.execId });
  } else if (plan?.method === 'fixed') {
    let { after } = plan;
    // A run that was moved, or registered beyond the cursor, does not count: the dates before it must not wait for it.
    const counts = (run: Run): boolean =>
      isPending(run) &&
      run.occurrence !== undefined &&
      run.occurrence.at === run.root.scheduledAt &&
      run.occurrence.at <= plan.after;
    const future = draft.runsOf(path).filter(counts).length;
    const byDate = draft.runsOf(path).filter((run) => !occurrenceOfRun(run));
    const taken = new Set(byDate.map(({ root }) => root.scheduledAt));
    for (let count = future; count < plan.futureGenerations;) {
      const next = occurrenceAfter(draft, path, plan, after);
      if (next.kind === 'never') {
        if (count === 0) draft.log('jobnet-unplanned', undefined, { path, reason: next.reason });
        break;
      }
      const { occurrence } = next;
      after = occurrence.at;
      // A run that was registered by its date stands for the occurrence at the same time.
      if (taken.has(after)) continue;
      createRun(draft, { path, method: 'fixed', entry: plan.entry, ...occurrence, occurrence });
      if (++count === plan.futureGenerations) noteOpenOccurrences(draft, path, occurrence.executionDay);
    }
    setPlan(draft, path, { ...plan, after });
  }
}

/** Moves the plan past its next run, if this is it. */
export function passRun(draft: Draft, run: Run): void {
  const plan = planOf(draft, run.path);
  if (plan?.method !== 'planned' || plan.nextRun !== run.execId) return;
  const after = instant(Math.max(plan.after, run.occurrence?.at ?? 0));
  setPlan(draft, run.path, { ...plan, after, nextRun: undefined });
}

/** The root jobnet is about to start: the run takes its definition, and the plan moves on. */
export function beginRun(draft: Draft, run: Run): void {
  const { execId, path } = run;
  settleRun(draft, run, { fate: 'started' });
  passRun(draft, run);
  skipOvertakenRuns(draft, run);
  const releaseId = run.releaseId ?? appliedRelease(draft.releases.get(path))?.id;
  draft.updateRun(execId, { order: draft.count('runOrders'), releaseId });
  draft.keepDefinition(execId, draft.jobnetOf(execId));
  extendPlan(draft, path);
}

/** Ends a run that has not started, leaving the generation and the log entry as its record. */
export function skipRun(draft: Draft, run: Run, reason: Message): void {
  if (isPending(run)) {
    keepMissedRun(draft, run);
    // One that has expired needs no record: it would only expire again, unless the clock was wrong.
    if ((run.expiresAt ?? Infinity) > draft.now || run.root.change?.movedFrom)
      settleRun(draft, run, { fate: 'skipped' });
  }
  passRun(draft, run);
  markSkipped(draft, run, reason);
  extendPlan(draft, run.path);
}

/** An occurrence has a run already if that was changed by an operator before an edit put another ahead of it. */
function runFor(draft: Draft, path: UnitPath, plan: Plan, next: NextOccurrence): Run {
  const at = next.kind === 'found' ? next.occurrence.at : undefined;
  const made = draft
    .runsOf(path)
    .find((run) => run.occurrence && run.occurrence.at === at && followsEdits(run));
  return made ?? plannedRun(draft, path, plan, next);
}

export function plannedRun(draft: Draft, path: UnitPath, { entry }: Plan, next: NextOccurrence): Run {
  const when =
    next.kind === 'found'
      ? { ...next.occurrence, occurrence: next.occurrence }
      : { executionDay: businessDayAt(draft, path, draft.now), reason: next.reason };
  const run = createRun(draft, { path, method: 'planned', entry, ...when });
  if (next.kind === 'never') draft.log('jobnet-unplanned', rootRef(run), { reason: next.reason });
  return run;
}

/**
 * A planned run that starts late stands in for the other times of its execution day that have
 * passed meanwhile. One that queued behind a long run stands in for all that have passed.
 */
function skipOvertakenRuns(draft: Draft, late: Run): void {
  const { path, execId, occurrence } = late;
  const plan = planOf(draft, path);
  if (plan?.method !== 'planned' || plan.nextRun || !occurrence || draft.now - occurrence.at < MINUTE_MS)
    return;
  const queued = draft
    .runsOf(path)
    .some(({ root }) => (root.startedAt ?? Infinity) < occurrence.at && root.endedAt === draft.now);
  const reason = {
    en: `its time passed before the late run ${execId} could start, which stands in for it`,
    ja: `遅れて開始した世代 ${execId} の開始前に予定時刻を過ぎました`,
  };
  for (let { after } = plan; ;) {
    const next = occurrenceAfter(draft, path, plan, after);
    if (next.kind === 'never' || next.occurrence.at >= draft.now) return;
    if (!(queued && draft.jobnet(path).multiSchedule) && next.occurrence.executionDay !== late.executionDay)
      return;
    const overtaken = runFor(draft, path, plan, next);
    settleRun(draft, overtaken, { fate: 'skipped' });
    markSkipped(draft, overtaken, reason);
    after = next.occurrence.at;
    setPlan(draft, path, { ...plan, after });
  }
}

export function markSkipped(draft: Draft, run: Run, reason: Message): void {
  const ref = rootRef(run);
  standDownRun(draft, run);
  draft.updateUnit(ref, { status: 'exec-deffer', reason, endedAt: draft.now });
  draft.updateRun(run.execId, { order: run.order ?? draft.count('runOrders') });
  draft.log('jobnet-skipped', ref, { status: 'exec-deffer', reason });
  draft.runEnded(run.execId);
}
