import {
  atOnce,
  isWithin,
  type JobGroup,
  type Period,
  ROOT_PATH,
  rootJobnetPath,
  sliceEvery,
  type Slices,
  type UnitPath,
} from '@yakan/core-model';
import { zoneOf } from '../engine/registration/timetable.ts';
import { forkService } from '../rehearsal/fork.ts';
import { rootsTiedTo, targetRoots, waitersOf } from '../rehearsal/ties.ts';
import { applyChanges } from '../state/changes.ts';
import { isPending } from '../state/run.ts';
import { ServiceView } from '../state/service-view.ts';
import { type BlockedRun, blockedRuns } from './blocked-runs.ts';
import { comingStarts } from './coming-starts.ts';
import {
  compareByRules,
  compareStarts,
  type DateChange,
  editedSchedules,
  listDateChanges,
  type Start,
  type StartChanges,
} from './date-changes.ts';
import { previewRegistrations, type RegistrationPreview } from './preview-registrations.ts';
import { tryOut } from './try-out.ts';

const ROOTS_A_SLICE = 5;

export interface Edit {
  readonly definitions: JobGroup;
  /** As in the `define` input. */
  readonly fromNextRun?: boolean;
}

export interface EditPreview {
  readonly dates: readonly DateChange[];
  readonly registered: readonly RegistrationPreview[];
  readonly blocked: readonly BlockedRun[];
}

/** What an edit would do, from the very step that would make it. It is refused as that step would be. */
export function previewEdits(view: ServiceView, edit: Edit, period: Period): EditPreview {
  return atOnce(previewEditsInSlices(view, edit, period));
}

/** The service is read before this returns, and may go on meanwhile. Dates are compared at and below `within`. */
export function previewEditsInSlices(
  view: ServiceView,
  edit: Edit,
  period: Period,
  within: UnitPath = ROOT_PATH,
): Slices<EditPreview> {
  const { changes } = tryOut(view, { kind: 'define', ...edit });
  const registered = previewRegistrations(view, changes);
  const roots = view.registrations.values().map(({ path }) => path);
  const waiters = roots.flatMap((root) =>
    waitersOf(edit.definitions, root).map((waiter) => ({ root, waiter })),
  );
  const waiting = [...new Set(waiters.map(({ root }) => root))];
  const tied = rootsTiedTo(view, [
    ...waiting,
    ...waiters.flatMap(({ waiter }) => targetRoots(edit.definitions, waiter)),
  ]);
  const [before, after] = [forkService(view, roots, tied), forkService(view, roots, tied)];
  applyChanges(after, changes);
  const [was, is] = [new ServiceView(before, view.now), new ServiceView(after, view.now)];

  return (function* () {
    // A booked definition may use calendars that the present one does not.
    const unexplained = [...registered.map(({ path }) => path), ...before.releases.keys()];
    const edited = editedSchedules(was.definitions, is.definitions);
    for (const path of unexplained) if (!edited.has(path)) edited.set(path, []);
    const asked = [...edited].filter(([path]) => isWithin(path, within));
    const begun = was.runs.values().flatMap((run) => (isPending(run) ? [] : run.execId));
    const starts = comingStarts(period, new Set(begun));
    const dates = yield* compareRuns(was, is, asked, period, starts);
    const blocked = yield* blockedRuns(
      {
        was,
        is,
        changes: new Map(dates.flatMap((change) => (change.registered ? [[change.path, change]] : []))),
        startsOf: starts,
      },
      waiting,
    );
    return { registered, dates: listDateChanges(dates, view.rules.zone), blocked };
  })();
}

function* compareRuns(
  was: ServiceView,
  is: ServiceView,
  edited: readonly (readonly [UnitPath, readonly UnitPath[]])[],
  period: Period,
  startsOf: ReturnType<typeof comingStarts>,
): Slices<StartChanges[]> {
  const byRoot = new Map<UnitPath, Map<UnitPath, readonly UnitPath[]>>();
  for (const [path, because] of edited) {
    const root = rootJobnetPath(is.definitions, path) ?? rootJobnetPath(was.definitions, path) ?? path;
    byRoot.set(root, (byRoot.get(root) ?? new Map<UnitPath, readonly UnitPath[]>()).set(path, because));
  }
  const byRules = compareByRules({
    before: was.definitions,
    after: is.definitions,
    period,
    zone: was.rules.zone,
    hours: was.rules.scheduleHours,
    registeredOn: (path) => was.registrations.get(path)?.plan?.entry.day,
    zoneOf: (path) => zoneOf(was, path),
  });

  const found: StartChanges[] = [];
  const isSliceFull = sliceEvery(ROOTS_A_SLICE);
  for (const [root, jobnets] of byRoot) {
    const registered = was.runsOf(root).some(isPending);
    const paths = [...jobnets.keys()];
    const [old, current] = registered
      ? [yield* startsOf(was, root, paths), yield* startsOf(is, root, paths)]
      : [];
    for (const [index, [path, because]] of [...jobnets].entries()) {
      const rules = byRules(path, because);
      const [before = [], after = []] = [old?.[index], current?.[index]];
      found.push(registered ? asPlanned(rules, before, after, is, root) : { ...rules, registered });
    }
    if (isSliceFull()) yield;
  }
  return found;
}

/** The engine's runs are the answer. The rules only show where those differ from what the editor may expect. */
function asPlanned(
  rules: StartChanges,
  before: readonly Start[],
  after: readonly Start[],
  view: ServiceView,
  root: UnitPath,
): StartChanges {
  const runs = compareStarts(before, after);
  const followed = new Set(
    [runs.added, runs.removed, runs.moved].flat().map(({ executionDay }) => executionDay),
  );
  const given = new Set(rules.after.map(({ at }) => at));
  const lost = new Set([rules.removed, rules.moved].flat().map(({ executionDay }) => executionDay));
  const pinned = new Set(
    view
      .runsOf(root)
      .flatMap((run) => (run.method === 'fixed' || run.root.change?.movedFrom ? run.executionDay : [])),
  );
  const planned = new Set(after.map(({ at }) => at));
  const lastDay = after.at(-1)?.executionDay ?? -Infinity;
  return {
    ...rules,
    ...runs,
    registered: true,
    kept: after.filter(
      ({ executionDay: day, at }) => lost.has(day) && pinned.has(day) && !followed.has(day) && !given.has(at),
    ),
    notAdded: rules.added.filter(
      ({ executionDay: day, at }) =>
        at > view.now && day <= lastDay && !followed.has(day) && !planned.has(at),
    ),
  };
}
