import {
  childPath,
  type Day,
  findUnit,
  isJobnet,
  type JobGroup,
  lineage,
  parentPath,
  type UnitPath,
} from '@yakan/core-model';
import type { DroppedRuns } from '../../state/dropped-runs.ts';
import { isPending, type Run } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';

/** The same unit in each root jobnet that a name may mean. */
export interface Candidate {
  readonly root: UnitPath;
  readonly path: UnitPath;
}

/**
 * A name usually means one unit. Below a planning group it may leave out the root jobnet, and then
 * means that unit in whichever of the group's roots is in operation.
 */
export function candidatesFor(definitions: JobGroup, path: UnitPath): Candidate[] {
  const root = lineage(definitions, path)?.find(({ unit }) => isJobnet(unit));
  if (root) return [{ root: root.path, path }];
  for (let above = path; above !== '/'; above = parentPath(above)) {
    const group = findUnit(definitions, above);
    if (!group) continue;
    if (group.kind !== 'job-group' || !group.planning) break;
    return group.children
      .filter(isJobnet)
      .map(({ name }) => ({
        root: childPath(above, name),
        path: childPath(above, name) + path.slice(above.length),
      }))
      .filter((candidate) => findUnit(definitions, candidate.path));
  }
  return [];
}

export type Pairing =
  | { readonly kind: 'run'; readonly run: Run; readonly path: UnitPath }
  /** Retention has deleted its partner, and this is what is remembered of it. */
  | {
      readonly kind: 'remembered';
      readonly runs: DroppedRuns;
      readonly root: UnitPath;
      readonly path: UnitPath;
    }
  /** Its partner may yet come: an earlier run of the day has still to start. */
  | { readonly kind: 'later' }
  /** That day is too long ago to be remembered, so its partner may have run and failed. */
  | { readonly kind: 'dropped' }
  | { readonly kind: 'no-run' }
  | { readonly kind: 'unregistered' };

interface PlaceInDay {
  readonly executionDay: Day;
  readonly numberInDay: number;
}

/** A triggered run takes the place of the run that watched its start condition, even once retention has deleted that. */
export function placeInDay(view: ServiceView, run: Run): PlaceInDay {
  const { condition, path, executionDay } = run;
  if (!condition) return run;
  const kept = view.runs.get(condition.monitor);
  if (kept) return kept;
  const deleted = view.droppedOn(path, executionDay).find(({ monitor }) => monitor === condition.monitor);
  return deleted ? { executionDay, numberInDay: deleted.numbers[0] } : run;
}

/** The n-th run of an execution day goes with the other jobnet's n-th, or with the next if an operator has removed that. */
export function pairedRun(view: ServiceView, candidates: readonly Candidate[], own: PlaceInDay): Pairing {
  if (!candidates.some(({ root }) => view.registrations.get(root))) return { kind: 'unregistered' };
  const sameDay = candidates
    .flatMap(({ root, path }) => view.runsOf(root).map((run) => ({ run, path })))
    .filter(
      ({ run }) =>
        run.executionDay === own.executionDay && run.root.scheduledAt !== undefined && !run.condition,
    )
    .sort((a, b) => a.run.numberInDay - b.run.numberInDay);
  const partner = sameDay.find(({ run }) => run.numberInDay >= own.numberInDay);
  const numberOf = ({ numbers }: DroppedRuns): number => Math.max(numbers[0], own.numberInDay);
  const deleted = candidates
    .flatMap((candidate) =>
      view.droppedOn(candidate.root, own.executionDay).map((runs) => ({ ...candidate, runs })),
    )
    .filter(({ runs }) => !runs.triggeredBy)
    .sort((a, b) => a.runs.numbers[0] - b.runs.numbers[0]);
  const remembered = deleted.find(({ runs }) => !runs.dismissed && runs.numbers[1] >= own.numberInDay);
  if (remembered && numberOf(remembered.runs) < (partner?.run.numberInDay ?? Infinity))
    return { kind: 'remembered', ...remembered };
  const isForgotten = candidates.some(
    ({ root }) => (view.registrations.get(root)?.droppedThrough ?? 0) >= own.executionDay,
  );
  if (partner && !(isForgotten && partner.run.numberInDay > own.numberInDay))
    return { kind: 'run', ...partner };
  if (partner) return { kind: 'dropped' };

  const planGoesOn = candidates.some(
    ({ root }) =>
      view.registrations.get(root)?.plan &&
      view
        .runsOf(root)
        .some((run) => isPending(run) && run.occurrence && run.executionDay <= own.executionDay),
  );
  if (planGoesOn) return { kind: 'later' };
  const dismissed = deleted.findLast(({ runs }) => runs.numbers[1] >= own.numberInDay);
  if (dismissed) return { kind: 'remembered', ...dismissed };
  return { kind: isForgotten && sameDay.length + deleted.length === 0 ? 'dropped' : 'no-run' };
}
