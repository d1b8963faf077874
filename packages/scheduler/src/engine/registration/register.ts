import { addDays, type Day, instant, type Instant, type UnitPath, YakanError } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import type { Entry, Plan } from '../../state/registration.ts';
import { isPending, rootRef, type Run } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { startConditionOf } from '../events/start-condition.ts';
import { addListedRuns, addRuns, periodRuns } from './fixed-runs.ts';
import { createRun } from './generations.ts';
import { forgetIfEmpty } from './leave.ts';
import { noteNotRepeated, noteOverdue } from './notes.ts';
import { cursorForToday, extendPlan, setPlan } from './planner.ts';
import { claimsOf, settleOccurrence } from './record-occurrences.ts';
import { checkRegistrable } from './registrable.ts';
import { futureGenerationsOf, type RegistrationRequest } from './registration-request.ts';
import { noteZone, zoneFor } from './registration-zone.ts';
import { resumeMonitoring } from './resume-monitoring.ts';
import { businessDayAt, businessDayIn } from './timetable.ts';

export function register(draft: Draft, request: RegistrationRequest): void {
  const { path, timing, user, isServiceOwner, macros = {}, skipIfMissed = false } = request;
  checkRegistrable(draft, path, timing);
  const before = draft.registrations.get(path);
  const zone = zoneFor(draft, request);
  const today = businessDayIn(draft, path, draft.now, zone ?? draft.rules.zone);
  const entry: Entry = {
    user,
    isServiceOwner,
    at: draft.now,
    day: request.registeredOn ?? today,
    macros,
    skipIfMissed,
  };
  const known = new Set(draft.runsOf(path).map(({ execId }) => execId));
  draft.registrations.set(path, { ...before, path, entry, zone });
  for (const occurrence of request.settled ?? []) settleOccurrence(draft, path, occurrence);

  const start = (plan: Plan): void => {
    const after = request.skipPast
      ? instant(Math.max(plan.after, draft.now - 1))
      : cursorForToday(draft, path, plan);
    setPlan(draft, path, plan.method === 'planned' ? { ...plan, after, since: after } : { ...plan, after });
    noteNotRepeated(draft, path, daysPassedOver(draft, path, after));
    extendPlan(draft, path);
  };
  const cursor = (): Instant =>
    instant(Math.max(timing.kind === 'planned' ? 0 : lastOccurrence(draft, path), request.plannedUntil ?? 0));
  switch (timing.kind) {
    case 'immediate':
      createRun(draft, { path, method: 'immediate', entry, executionDay: today, at: draft.now });
      break;
    case 'planned':
      if (timing.runs?.length) addListedRuns(draft, request, entry, timing.runs);
      start({ method: 'planned', entry, after: cursor() });
      if (request.skipPast) resumeMonitoring(draft, path, entry, request.resumeMonitoring ?? false);
      break;
    case 'fixed':
      if (timing.period) addRuns(draft, request, entry, periodRuns(draft, path, entry.day, timing.period));
      break;
    case 'listed':
      addListedRuns(draft, request, entry, timing.runs);
  }
  const futureGenerations = futureGenerationsOf(timing);
  if (futureGenerations) start({ method: 'fixed', entry, after: cursor(), futureGenerations });

  const [first] = draft
    .runsOf(path)
    .filter(({ execId }) => !known.has(execId))
    .sort(byScheduledStart);
  if (!first && !request.settled) throw nothingToRegister(draft, path);
  if (!first) {
    forgetIfEmpty(draft, path);
    return;
  }
  // That the rules' run of today starts at once is what a plain registration asks for.
  if (timing.kind === 'listed' || request.settled) noteOverdue(draft, first);
  noteZone(draft, request);
  const { holdFirst, monitoring } = request;
  if (monitoring && !startConditionOf(draft.jobnet(path))?.children.length) {
    throw new YakanError('wrong-unit-type', {
      en: `${path} has no start condition to monitor.`,
      ja: `${path} には監視する起動条件がありません。`,
    });
  }
  if (holdFirst || monitoring) {
    const hold = holdFirst ? true : first.root.change?.hold;
    draft.updateUnit(rootRef(first), { change: { ...first.root.change, hold, monitoring } });
  }
}

export function byScheduledStart(a: Run, b: Run): number {
  return (a.root.scheduledAt ?? Number.MAX_SAFE_INTEGER) - (b.root.scheduledAt ?? Number.MAX_SAFE_INTEGER);
}

/** A count of generations goes on from the runs that are to come. */
function lastOccurrence(view: ServiceView, path: UnitPath): Instant {
  const coming = view.runsOf(path).filter(isPending);
  return instant(coming.reduce((last, { occurrence }) => Math.max(last, occurrence?.at ?? 0), 0));
}

/** The days on which a plan that begins at this cursor would repeat a run, but for the record. */
function daysPassedOver(view: ServiceView, path: UnitPath, after: Instant): Day[] {
  const today = businessDayAt(view, path, view.now);
  const claims = claimsOf(view, path);
  return claims
    .given(addDays(today, -1), today)
    .filter(({ at, executionDay }) => at > after && (executionDay === today || at >= view.now))
    .filter((occurrence) => claims.on(occurrence) === 'started')
    .map(({ executionDay }) => executionDay);
}

function nothingToRegister(draft: Draft, path: UnitPath): YakanError {
  const repeated = draft.effects.find((effect) => effect.kind === 'note');
  return new YakanError(
    'bad-argument',
    {
      en: `${path} has no run to register in that time, or has them all already.`,
      ja: `${path} には、その期間に新しく登録できる実行予定がありません。`,
    },
    repeated?.text ?? {
      en: `yakan why ${path} --date DATE explains a day.`,
      ja: `yakan why ${path} --date 日付 で理由を確認できます。`,
    },
  );
}
