import { instant, type Instant, type UnitPath, YakanError } from '@yakan/core-model';
import { startConditionOf } from '../events/start-condition.ts';
import type { Draft } from '../state/draft.ts';
import type { Entry, Plan } from '../state/registration.ts';
import { rootRef, type Run } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';
import { addListedRuns, addRuns, periodRuns } from './fixed-runs.ts';
import { createRun } from './generations.ts';
import { cursorForToday, extendPlan, setPlan } from './planner.ts';
import { checkRegistrable } from './registrable.ts';
import { futureGenerationsOf, type RegistrationRequest } from './registration-request.ts';
import { businessDayAt } from './timetable.ts';

export function register(draft: Draft, request: RegistrationRequest): void {
  const { path, timing, user, isServiceOwner, macros = {}, skipIfMissed = false } = request;
  checkRegistrable(draft, path, timing);
  const today = businessDayAt(draft, path, draft.now);
  const entry: Entry = {
    user,
    isServiceOwner,
    at: draft.now,
    day: request.registeredOn ?? today,
    macros,
    skipIfMissed,
  };
  const known = new Set(draft.runsOf(path).map(({ execId }) => execId));
  draft.registrations.set(path, { ...draft.registrations.get(path), path, entry });

  const start = (plan: Plan): void => {
    const after = request.skipPast
      ? instant(Math.max(plan.after, draft.now - 1))
      : cursorForToday(draft, path, plan);
    setPlan(draft, path, { ...plan, after });
    extendPlan(draft, path);
  };
  const cursor = (): Instant => instant(Math.max(lastOccurrence(draft, path), request.plannedUntil ?? 0));
  switch (timing.kind) {
    case 'immediate':
      createRun(draft, { path, method: 'immediate', entry, executionDay: today, at: draft.now });
      break;
    case 'planned':
      start({ method: 'planned', entry, after: cursor() });
      break;
    case 'fixed':
      if (timing.period) addRuns(draft, request, entry, periodRuns(draft, path, entry.day, timing.period));
      break;
    case 'listed':
      addListedRuns(draft, request, entry, timing);
  }
  const futureGenerations = futureGenerationsOf(timing);
  if (futureGenerations) start({ method: 'fixed', entry, after: cursor(), futureGenerations });

  const [first] = draft
    .runsOf(path)
    .filter(({ execId }) => !known.has(execId))
    .sort(byScheduledStart);
  if (!first) throw nothingToRegister(path);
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

/** A new plan goes on from the runs that are still on record, and repeats none of them. */
function lastOccurrence(view: ServiceView, path: UnitPath): Instant {
  return instant(view.runsOf(path).reduce((last, { occurrence }) => Math.max(last, occurrence?.at ?? 0), 0));
}

function nothingToRegister(path: UnitPath): YakanError {
  return new YakanError(
    'bad-argument',
    {
      en: `${path} has no run to register in that time, or has them all already.`,
      ja: `${path} には、その期間に新しく登録できる実行予定がありません。`,
    },
    {
      en: `yakan why ${path} --date DATE explains a day.`,
      ja: `yakan why ${path} --date 日付 で理由を確認できます。`,
    },
  );
}
