import { instant, type Instant, type Message, MINUTE_MS, type UnitPath, YakanError } from '@yakan/core-model';
import { type NextOccurrence, nextOccurrence, type Occurrence } from '../schedule/occurrences.ts';
import type { Draft } from '../state/draft.ts';
import { appliedRelease, type Plan } from '../state/registration.ts';
import { isPending, rootRef, type Run } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';
import { createRun, discardRun, planJobnets, setDeadlines, standDownRun } from './generations.ts';
import { businessDayAt, expiryOf, orFault, startOfBusinessDay, timetableOf } from './timetable.ts';

// A plan is a cursor over the occurrences of the schedule rules. It moves on only in the step that
// starts, skips or cancels the run it passes, and back only over runs that never started. So
// whatever the clock or an edit does, no occurrence runs twice, and none goes without a record.

type PlannedPlan = Extract<Plan, { method: 'planned' }>;

export function planOf(view: ServiceView, path: UnitPath): Plan | undefined {
  return view.registrations.get(path)?.plan;
}

export function setPlan(draft: Draft, path: UnitPath, plan: Plan | undefined): void {
  const registration = draft.registrations.get(path);
  if (registration) draft.registrations.set(path, { ...registration, plan });
}

/** The occurrence that a plan comes to after an instant. */
export function occurrenceAfter(
  view: ServiceView,
  path: UnitPath,
  plan: Plan,
  after: Instant,
): NextOccurrence {
  const next = orFault(() => nextOccurrence(timetableOf(view, path, plan.entry.day), after));
  if (next instanceof YakanError) return { kind: 'never', reason: next.text };
  const { spent, done } = plan.method === 'planned' ? plan : { spent: undefined, done: undefined };
  const at = next.kind === 'found' ? next.occurrence.at : Infinity;
  const passed = done?.find((stretch) => stretch.after < at && at <= stretch.through);
  if (passed) return occurrenceAfter(view, path, plan, passed.through);
  if (
    next.kind === 'found' &&
    next.occurrence.rule === spent?.rule &&
    next.occurrence.ruleDay === spent.ruleDay
  ) {
    return occurrenceAfter(view, path, plan, next.occurrence.at);
  }
  return next;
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
    const run = plannedRun(draft, path, plan, occurrenceAfter(draft, path, plan, plan.after));
    setPlan(draft, path, { ...plan, nextRun: run.execId });
  } else if (plan?.method === 'fixed') {
    let { after } = plan;
    const future = draft.runsOf(path).filter((run) => isPending(run) && run.occurrence).length;
    const taken = new Set(draft.runsOf(path).map(({ root }) => root.scheduledAt));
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
      count++;
    }
    setPlan(draft, path, { ...plan, after });
  }
}

/** Moves the plan past its next run, if this is it. The run then stands alone, and no edit replaces it. */
export function passRun(draft: Draft, run: Run): void {
  const plan = planOf(draft, run.path);
  if (plan?.method !== 'planned' || plan.nextRun !== run.execId) return;
  setPlan(draft, run.path, {
    ...plan,
    after: run.occurrence?.at ?? plan.after,
    nextRun: undefined,
    beforeCancel: undefined,
  });
}

/** The root jobnet is about to start: the run takes its definition, and the plan moves on. */
export function beginRun(draft: Draft, run: Run): void {
  const { execId, path } = run;
  passRun(draft, run);
  skipOvertakenRuns(draft, run);
  const releaseId = run.releaseId ?? appliedRelease(draft.releases.get(path))?.id;
  draft.updateRun(execId, { order: draft.count('runOrders'), releaseId });
  draft.keepDefinition(execId, draft.jobnetOf(execId));
  extendPlan(draft, path);
}

/** Ends a run that has not started, leaving the generation and the log entry as its record. */
export function skipRun(draft: Draft, run: Run, reason: Message): void {
  noteMissed(draft, run);
  passRun(draft, run);
  markSkipped(draft, run, reason);
  extendPlan(draft, run.path);
}

function noteMissed(draft: Draft, { path, execId, occurrence, wasDue, expiresAt }: Run): void {
  const plan = planOf(draft, path);
  if (plan?.method !== 'planned' || plan.nextRun !== execId || !occurrence) return;
  if (wasDue || (expiresAt ?? Infinity) > draft.now) return;
  const after = plan.missed?.through === plan.after ? plan.missed.after : plan.after;
  setPlan(draft, path, { ...plan, missed: { after, through: occurrence.at } });
}

/** Follows an edit of the rules or of a calendar. Fixed runs stay as they are. */
export function replan(draft: Draft, path: UnitPath, notBefore?: Instant): void {
  const known = planOf(draft, path);
  if (known?.method !== 'planned' || !known.nextRun) {
    extendPlan(draft, path);
    return;
  }
  const old = draft.run(known.nextRun);
  const from = instant(Math.max(known.after, notBefore ?? 0));
  const plan = { ...known, after: from, spent: justStarted(draft, path) ?? known.spent };

  // A run that is overdue, being held perhaps, stays within reach however old it is.
  const overdue = old.occurrence && old.occurrence.at <= draft.now ? old.occurrence.at - 1 : Infinity;
  const after = instant(Math.max(from, Math.min(overdue, cursorForToday(draft, path, plan))));
  const next = occurrenceAfter(draft, path, plan, after);
  const occurrence = next.kind === 'found' ? next.occurrence : undefined;

  if (sameSlot(occurrence, old.occurrence)) {
    if (plan.spent !== known.spent) setPlan(draft, path, { ...known, spent: plan.spent });
    refresh(draft, old, next, plan);
    return;
  }
  const run = plannedRun(draft, path, plan, next, old);
  if (old.wasDue && occurrence?.executionDay !== old.executionDay) {
    const reason = {
      en: 'the schedule was edited while it waited to start',
      ja: '開始を待つ間にスケジュールが変更されました',
    };
    markSkipped(draft, old, reason);
  } else {
    discardRun(draft, old);
    if (occurrence?.executionDay === old.executionDay)
      draft.updateRun(run.execId, { numberInDay: old.numberInDay || run.numberInDay });
  }
  setPlan(draft, path, { ...plan, nextRun: run.execId });
}

/** Hands temporary changes on to the run that takes another's place. Moves belong to their own run. */
export function inheritChanges(draft: Draft, from: Run, to: Run): void {
  const graph = draft.graph(to.execId);
  for (const [path, { change, changeLog }] of [
    [from.path, from.root] as const,
    ...draft.touchedUnits(from.execId),
  ]) {
    if (!change || !graph.has(path)) continue;
    const ref = { execId: to.execId, path };
    const status = change.cancelled ? { status: 'no plan' as const } : {};
    draft.updateUnit(ref, { change: { ...change, movedFrom: undefined }, changeLog, ...status });
    setDeadlines(draft, ref);
  }
}

function plannedRun(
  draft: Draft,
  path: UnitPath,
  { entry }: Plan,
  next: NextOccurrence,
  replaces?: Run,
): Run {
  const when =
    next.kind === 'found'
      ? { ...next.occurrence, occurrence: next.occurrence }
      : { executionDay: businessDayAt(draft, path, draft.now), reason: next.reason };
  const run = createRun(draft, { path, method: 'planned', entry, ...when });
  if (next.kind === 'never') draft.log('jobnet-unplanned', rootRef(run), { reason: next.reason });
  if (replaces) inheritChanges(draft, replaces, run);
  return run;
}

function sameSlot(a: Occurrence | undefined, b: Occurrence | undefined): boolean {
  return (
    a?.at === b?.at && a?.executionDay === b?.executionDay && a?.rule === b?.rule && a?.ruleDay === b?.ruleDay
  );
}

/** The run keeps its time and its ID; its time-out, deadlines, hold and nested jobnets may have changed. */
function refresh(draft: Draft, run: Run, next: NextOccurrence, { entry }: PlannedPlan): void {
  if (next.kind === 'never') {
    if (next.reason.en !== run.root.reason?.en) draft.updateUnit(rootRef(run), { reason: next.reason });
    return;
  }
  const expiresAt = expiryOf(draft, run.path, run.executionDay, next.occurrence.at);
  if (expiresAt !== run.expiresAt) draft.updateRun(run.execId, { expiresAt });
  planJobnets(draft, run, entry.day);
  draft.visit(rootRef(run));
}

/** An edit that loses the race with its run by a moment must not bring that run about a second time. */
function justStarted(view: ServiceView, path: UnitPath): PlannedPlan['spent'] {
  const run = view
    .runsOf(path)
    .find(
      (each) => !isPending(each) && each.occurrence && Math.abs(view.now - each.occurrence.at) < MINUTE_MS,
    );
  return run?.occurrence && { rule: run.occurrence.rule, ruleDay: run.occurrence.ruleDay };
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
    markSkipped(draft, plannedRun(draft, path, plan, next), reason);
    after = next.occurrence.at;
    setPlan(draft, path, { ...plan, after });
  }
}

function markSkipped(draft: Draft, run: Run, reason: Message): void {
  const ref = rootRef(run);
  standDownRun(draft, run);
  draft.updateUnit(ref, { status: 'exec-deffer', reason, endedAt: draft.now });
  draft.updateRun(run.execId, { order: run.order ?? draft.count('runOrders') });
  draft.log('jobnet-skipped', ref, { status: 'exec-deffer', reason });
  draft.runEnded(run.execId);
}
