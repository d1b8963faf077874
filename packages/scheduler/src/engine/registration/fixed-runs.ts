import { addDays, type Day, type UnitPath } from '@yakan/core-model';
import { occurrencesBetween } from '../../schedule/occurrences.ts';
import type { Draft } from '../../state/draft.ts';
import type { Entry } from '../../state/registration.ts';
import { isPending, type Run } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { createRun, type Start } from './generations.ts';
import { applyListing, type ListedRun } from './listed-runs.ts';
import { noteNotRepeated } from './notes.ts';
import { OccurrenceClaims } from './occurrence-claims.ts';
import { reopenOccurrences, settledOccurrences } from './record-occurrences.ts';
import { checkGenerationCount, checkNoOverlap, MOST_SCHEDULED_GENERATIONS } from './registrable.ts';
import { futureGenerationsOf, type RegistrationRequest } from './registration-request.ts';
import { givenStart, timetableOf } from './timetable.ts';

export function periodRuns(
  view: ServiceView,
  path: UnitPath,
  registeredOn: Day,
  period: { from: Day; to: Day },
): Start[] {
  const timetable = timetableOf(view, path, registeredOn);
  const starts: Start[] = [];
  // A month at a time, so that an absurd period is refused before it is all worked out.
  for (
    let from = period.from;
    from <= period.to && starts.length <= MOST_SCHEDULED_GENERATIONS;
    from = addDays(from, 31)
  ) {
    const to = period.to < from + 30 ? period.to : addDays(from, 30);
    for (const occurrence of occurrencesBetween(timetable, from, to))
      starts.push({ ...occurrence, occurrence });
  }
  return starts;
}

/** A time or an occurrence that has or has had a run gets no second one, so registering a period twice is harmless. */
export function addRuns(
  draft: Draft,
  { path, skipPast, settled }: RegistrationRequest,
  entry: Entry,
  starts: readonly Start[],
): (Run | undefined)[] {
  const existing = draft.runsOf(path);
  checkGenerationCount(path, existing.filter(isPending).length + starts.length);
  checkNoOverlap(draft, path, starts);
  // Naming the date again takes an operator's cancellation back. Loading a saved file does not.
  const days = new Set(starts.flatMap((start) => (start.standsFor ?? start.occurrence)?.executionDay ?? []));
  if (!settled)
    reopenOccurrences(draft, path, (each) => each.fate === 'cancelled' && days.has(each.executionDay));

  const claims = new OccurrenceClaims(draft, timetableOf(draft, path, entry.day));
  const taken = new Set(existing.map(({ root }) => root.scheduledAt));
  const started = new Set([
    ...(draft.occurrenceRecords.get(path)?.days.flatMap(({ givenStarts }) => givenStarts) ?? []),
    ...settledOccurrences(draft, path).flatMap(({ fate, at }) => (fate === 'started' ? at : [])),
  ]);
  const repeated: Day[] = [];
  const made = starts.map((start) => {
    const { at, occurrence, standsFor } = start;
    if (skipPast && at < draft.now) return undefined;
    const claim = standsFor ? claims.onKnown(standsFor) : occurrence && claims.on(occurrence);
    const hasRun = claim === 'started' || started.has(at);
    if (hasRun) repeated.push(start.executionDay);
    if (hasRun || claim !== undefined || taken.has(at)) return undefined;
    taken.add(at);
    return createRun(draft, { path, method: 'fixed', entry, ...start });
  });
  noteNotRepeated(draft, path, repeated);
  return made;
}

export function addListedRuns(
  draft: Draft,
  request: RegistrationRequest,
  entry: Entry,
  runs: readonly ListedRun[],
): void {
  const timetable = timetableOf(draft, request.path, entry.day);
  const starts = runs
    .map((listed) => {
      const { at, executionDay } = givenStart(draft, request.path, listed.day, listed.minutes);
      const own = listed.occurrence ?? { at, executionDay };
      const byRules = occurrencesBetween(timetable, own.executionDay, own.executionDay);
      const same =
        byRules.find((each) => each.at === own.at) ??
        byRules.find((each) => each.rule === listed.occurrence?.rule);
      // A saved run whose date the rules have lost since still goes by its rule, and so by its start condition.
      const saved = listed.occurrence && { ...listed.occurrence, ruleDay: own.executionDay, shifted: false };
      // A run at one of the rules' own times takes that occurrence's place, and counts among the future generations.
      const followsRules = listed.occurrence ?? futureGenerationsOf(request.timing);
      return {
        listed,
        at,
        executionDay,
        standsFor: listed.occurrence ?? same,
        occurrence: followsRules ? (same ?? saved) : undefined,
      };
    })
    .sort((a, b) => a.at - b.at);
  const made = addRuns(draft, request, entry, starts);
  for (const [index, { listed }] of starts.entries()) {
    const run = made[index];
    if (run) applyListing(draft, run, listed);
  }
}
