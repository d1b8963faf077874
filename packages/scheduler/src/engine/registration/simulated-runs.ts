import { type JobGroup, type Period, replaceUnit, type UnitPath, YakanError } from '@yakan/core-model';
import { type Occurrence, occurrencesBetween } from '../../schedule/occurrences.ts';
import { Draft } from '../../state/draft.ts';
import type { Plan } from '../../state/registration.ts';
import type { Run } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { createRun } from './generations.ts';
import { followsEdits, OccurrenceClaims } from './occurrence-claims.ts';
import { planOf } from './planner.ts';
import { orFault, timetableOf } from './timetable.ts';

/** A run that does not exist yet, and the service as it would look with it. Its execution ID means nothing outside. */
export interface SimulatedRun {
  readonly view: ServiceView;
  readonly run: Run;
}

export function* simulatedRuns(view: ServiceView, path: UnitPath, days: Period): Generator<SimulatedRun> {
  for (const { plan, definitions, occurrence } of comingOccurrences(view, path, days)) {
    const { method, entry } = plan;
    const draft = view.afresh(Draft);
    draft.definitions = definitions;
    const { execId } = createRun(draft, { path, method, entry, ...occurrence, occurrence });
    yield { view: draft, run: draft.run(execId) };
  }
}

/** The runs that a plan has still to make on these execution days, in time order. They follow a booked release. */
export function* comingOccurrences(
  view: ServiceView,
  path: UnitPath,
  days: Period,
): Generator<{ readonly plan: Plan; readonly definitions: JobGroup; readonly occurrence: Occurrence }> {
  const plan = planOf(view, path);
  if (!plan) return;
  const release = view.releases.get(path)?.find(({ jobnet }) => jobnet);
  // A planned run that is due before a release is its occurrence's run, whatever time the release gives that.
  const isKept = (run: Run): boolean => (run.root.scheduledAt ?? Infinity) < (release?.at ?? 0);
  const made = new Set(
    view
      .runsOf(path)
      .filter(followsEdits)
      .map(({ occurrence }) => occurrence?.at),
  );
  const after = Math.max(plan.after, view.now);

  const eras = [{ definitions: view.definitions, from: 0, until: release?.at ?? Infinity }];
  if (release?.jobnet) {
    const definitions = replaceUnit(view.definitions, path, release.jobnet);
    eras.push({ definitions, from: release.at, until: Infinity });
  }

  for (const { definitions, from, until } of eras) {
    const timetable = { ...timetableOf(view, path, plan.entry.day), root: definitions };
    const occurrences = orFault(() => occurrencesBetween(timetable, days.first, days.last));
    if (occurrences instanceof YakanError) continue;
    const claims = new OccurrenceClaims(view, timetable, (run) => followsEdits(run) && !isKept(run));
    for (const occurrence of occurrences.filter(({ at }) => at > after && at >= from && at < until))
      if (!made.has(occurrence.at) && !claims.on(occurrence)) yield { plan, definitions, occurrence };
  }
}
