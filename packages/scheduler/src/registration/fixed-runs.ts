import { addDays, type Day, type UnitPath } from '@yakan/core-model';
import { occurrencesBetween } from '../schedule/occurrences.ts';
import type { Draft } from '../state/draft.ts';
import type { Entry } from '../state/registration.ts';
import { isPending, type Run } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';
import { createRun, type Start } from './generations.ts';
import { applyListing } from './listed-runs.ts';
import { checkGenerationCount, checkNoOverlap, MOST_SCHEDULED_GENERATIONS } from './registrable.ts';
import type { RegistrationRequest, RegistrationTiming } from './registration-request.ts';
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

/** A time that already has a run gets no second one, so registering a period twice is harmless. */
export function addRuns(
  draft: Draft,
  { path, skipPast }: RegistrationRequest,
  entry: Entry,
  starts: readonly Start[],
): (Run | undefined)[] {
  const existing = draft.runsOf(path);
  checkGenerationCount(path, existing.filter(isPending).length + starts.length);
  checkNoOverlap(draft, path, starts);
  const taken = new Set(existing.map(({ root }) => root.scheduledAt));
  return starts.map((start) => {
    if (taken.has(start.at) || (skipPast && start.at < draft.now)) return undefined;
    taken.add(start.at);
    return createRun(draft, { path, method: 'fixed', entry, ...start });
  });
}

export function addListedRuns(
  draft: Draft,
  request: RegistrationRequest,
  entry: Entry,
  { runs, futureGenerations }: Extract<RegistrationTiming, { kind: 'listed' }>,
): void {
  const timetable = timetableOf(draft, request.path, entry.day);
  const starts = runs
    .map((listed) => {
      const { at, executionDay } = givenStart(draft, request.path, listed.day, listed.minutes);
      // A run at one of the rules' own times counts among the future generations.
      const byRules = futureGenerations ? occurrencesBetween(timetable, executionDay, executionDay) : [];
      return { listed, at, executionDay, occurrence: byRules.find((each) => each.at === at) };
    })
    .sort((a, b) => a.at - b.at);
  const made = addRuns(draft, request, entry, starts);
  for (const [index, { listed }] of starts.entries()) {
    const run = made[index];
    if (run) applyListing(draft, run, listed);
  }
}
