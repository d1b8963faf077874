import { addDays, hasEnded, instant, type JobGroup, type UnitPath, YakanError } from '@yakan/core-model';
import { type FlowGraph, flowGraph } from '../flow/flow-graph.ts';
import { MERGE_DAYS, type Occurrence, occurrencesBetween } from '../schedule/occurrences.ts';
import type { Draft } from '../state/draft.ts';
import { isPending } from '../state/run.ts';
import { planJobnets } from './generations.ts';
import { planOf, setPlan } from './planner.ts';
import { businessDayAt, orFault, timetableOf } from './timetable.ts';

/**
 * Fits the runs that have not started to their jobnet's new units and relations. They keep their IDs, their
 * times, and the temporary changes of the units that remain.
 */
export function refitPendingRuns(draft: Draft, path: UnitPath, before: FlowGraph): void {
  const jobnet = draft.jobnet(path);
  const after = flowGraph(jobnet, path);
  const isReplaced = (unit: UnitPath): boolean => before.get(unit)?.unit.kind !== after.get(unit)?.unit.kind;
  const registeredOn = draft.registrations.get(path)?.entry.day;
  for (const run of draft.runsOf(path)) {
    const { execId } = run;
    if (!isPending(run) || hasEnded(run.root.status) || draft.jobnetOf(execId) !== jobnet) continue;
    for (const [unit] of draft.touchedUnits(execId)) {
      if (unit !== path && isReplaced(unit)) draft.forgetUnit({ execId, path: unit });
    }
    draft.recount(execId, after);
    planJobnets(draft, run, registeredOn ?? run.executionDay, isReplaced);
  }
}

/**
 * A run that has been made is not made again because its time was moved to later in the same execution day.
 * Times are counted rather than matched by rule, since an edit may renumber the rules.
 */
export function passRepeatedRuns(draft: Draft, path: UnitPath, before: JobGroup): void {
  const plan = planOf(draft, path);
  if (!plan) return;
  // A fixed registration has made its runs ahead, up to its cursor.
  const day = businessDayAt(draft, path, plan.method === 'fixed' ? plan.after : draft.now);
  const around = (root: JobGroup): Occurrence[] => {
    const timetable = { ...timetableOf(draft, path, plan.entry.day), root };
    const found = orFault(() =>
      occurrencesBetween(timetable, addDays(day, -MERGE_DAYS), addDays(day, MERGE_DAYS)),
    );
    return found instanceof YakanError
      ? []
      : found.filter(({ executionDay }) => executionDay >= plan.entry.day);
  };
  if (plan.method === 'fixed') {
    const last = repeats(around(before), around(draft.definitions), ({ at }) => at <= plan.after).at(-1);
    if (last) setPlan(draft, path, { ...plan, after: last.at });
    return;
  }
  const done = plan.done ?? [];
  const isDealtWith = ({ at }: Occurrence): boolean =>
    at <= plan.after || done.some(({ after, through }) => after < at && at <= through);
  const passed = repeats(around(before), around(draft.definitions), isDealtWith).map(({ at }) => ({
    after: instant(at - 1),
    through: at,
  }));
  if (passed.length > 0)
    setPlan(draft, path, {
      ...plan,
      done: [...done.filter(({ through }) => through > plan.after), ...passed],
    });
}

/** The new times that are still to come and that stand for old ones which have had their run. */
function repeats(
  before: readonly Occurrence[],
  after: readonly Occurrence[],
  isDealtWith: (occurrence: Occurrence) => boolean,
): Occurrence[] {
  const [oldTimes, newTimes] = [before, after].map((all) => new Set(all.map(({ at }) => at)));
  const moved = before.filter((each) => isDealtWith(each) && !newTimes?.has(each.at));
  return after
    .filter(({ at }) => !oldTimes?.has(at))
    .filter((occurrence) => {
      const index = moved.findIndex(({ executionDay }) => executionDay === occurrence.executionDay);
      if (index >= 0) moved.splice(index, 1);
      return index >= 0 && !isDealtWith(occurrence);
    });
}
