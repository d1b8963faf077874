import {
  addDays,
  calendarDayOf,
  type Day,
  findUnit,
  formatDay,
  formatInstant,
  type Instant,
  isJobnet,
  isWithin,
  type JobGroup,
  type Message,
  type Period,
  ROOT_PATH,
  rootJobnetPath,
  rootJobnetPaths,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { orFault } from '../engine/registration/timetable.ts';
import { dateInputs, scheduledJobnetsBelow } from '../schedule/date-inputs.ts';
import { planNested } from '../schedule/nested-schedule.ts';
import { type Occurrence, occurrencesBetween, type Timetable } from '../schedule/occurrences.ts';

const DEFAULT_DAYS = 366;
const MOST_DAYS = 3660;
/** Of each kind, shared among the jobnets: loading a whole site must not list a year of each. */
const LISTED_RUNS = { inAll: 50_000, atLeast: 10 };

export interface DateComparison extends Pick<Timetable, 'zone' | 'hours'> {
  readonly before: JobGroup;
  readonly after: JobGroup;
  readonly period: Period;
  /** For a root jobnet that is registered. Any other is taken to be registered on the first day. */
  readonly registeredOn?: (path: UnitPath) => Day | undefined;
  /** For a root jobnet whose registration has a zone of its own. */
  readonly zoneOf?: (path: UnitPath) => string;
}

interface DatedRun {
  /** The execution date. */
  readonly date: string;
  readonly at: string;
}

export interface DateChange {
  readonly path: UnitPath;
  /** The units whose rules or calendars differ and bear on this one. It need not be among them. */
  readonly because: readonly UnitPath[];
  /** False where it has no runs to come, so that these are only the dates of its rules. Absent between files. */
  readonly registered?: boolean;
  /** Always whole, while the lists may hold only the earliest. */
  readonly counts: Readonly<Record<'added' | 'removed' | 'moved' | 'kept' | 'notAdded', number>>;
  readonly added: readonly DatedRun[];
  readonly removed: readonly DatedRun[];
  /** To another time of the same execution date. */
  readonly moved: readonly (DatedRun & { readonly from: string })[];
  /** Runs that the new rules do not give, and that take place all the same: fixed ones, or those that were moved. */
  readonly kept: readonly DatedRun[];
  /** Times that the new rules give, and that get no run, as within a fixed registration. */
  readonly notAdded: readonly DatedRun[];
  /** Why it has no dates afterwards, if its rules cannot be worked out. */
  readonly fault?: Message;
}

export type Start = Pick<Occurrence, 'executionDay' | 'at'>;

export interface StartChanges
  extends Pick<DateChange, 'path' | 'because' | 'registered' | 'fault'>, ReturnType<typeof compareStarts> {
  /** All that the new rules give. */
  readonly after: readonly Start[];
  readonly kept?: readonly Start[];
  readonly notAdded?: readonly Start[];
}

/** A year from today, unless its ends are given. */
export function comparedPeriod(now: Instant, zone: string, from?: Day, to?: Day): Period {
  const first = from ?? calendarDayOf(now, zone);
  const last = to ?? addDays(first, DEFAULT_DAYS - 1);
  if (last >= first && last - first < MOST_DAYS) return { first, last };
  const [start, end] = [formatDay(first), formatDay(last)];
  throw new YakanError('bad-argument', {
    en: `Run dates are compared over 1 to ${MOST_DAYS} days, not from ${start} to ${end}.`,
    ja: `実行日を比較できる期間は 1～${MOST_DAYS} 日です（${start}～${end} が指定されました）。`,
  });
}

/** Compares two trees that no service holds. What a service would do with an edit is for `previewEdits` to say. */
export function dateChanges(comparison: DateComparison, within: UnitPath = ROOT_PATH): DateChange[] {
  const { before, after, zone } = comparison;
  const compare = compareByRules(comparison);
  return listDateChanges(
    [...editedSchedules(before, after)]
      .filter(([path]) => isWithin(path, within))
      .map(([path, because]) => compare(path, because)),
    zone,
  );
}

/** The root jobnets, and the nested ones with rules of their own, whose dates may differ, each with the causes. */
export function editedSchedules(before: JobGroup, after: JobGroup): Map<UnitPath, readonly UnitPath[]> {
  const edited = new Map<UnitPath, readonly UnitPath[]>();
  for (const path of new Set([after, before].flatMap(scheduledJobnets))) {
    const [old, current] = [dateInputs(before, path), dateInputs(after, path)];
    const isNewOrGone = [old, current].some((inputs) => inputs.get(path) === 'missing');
    const differing = [...new Set([...current.keys(), ...old.keys()])].filter(
      (each) => old.get(each) !== current.get(each),
    );
    // Where a reference has changed, what it names or named is not a cause of its own.
    const because = isNewOrGone ? [path] : differing.filter((each) => old.has(each) && current.has(each));
    if (differing.length > 0) edited.set(path, because);
  }
  return edited;
}

export function compareByRules(
  comparison: DateComparison,
): (path: UnitPath, because: readonly UnitPath[]) => StartChanges {
  const startsOf = startFinder(comparison);
  return (path, because) => {
    const [was, is] = [startsOf(comparison.before, path), startsOf(comparison.after, path)];
    const [fault, after] = is instanceof YakanError ? [is.text, []] : [undefined, is];
    return { path, because, fault, after, ...compareStarts(was instanceof YakanError ? [] : was, after) };
  };
}

/** Leaves out the jobnets of which there is nothing to say, and puts those that are not registered last. */
export function listDateChanges(all: readonly StartChanges[], zone: string): DateChange[] {
  const changes = all
    .filter(({ added, removed, moved, kept = [], notAdded = [], fault }) =>
      [added, removed, moved, kept, notAdded].some(({ length }) => length > 0) ? true : fault !== undefined,
    )
    .sort((a, b) => Number(a.registered === false) - Number(b.registered === false));
  const listed = Math.max(LISTED_RUNS.atLeast, Math.floor(LISTED_RUNS.inAll / changes.length));
  const dated = ({ executionDay, at }: Start): DatedRun => ({
    date: formatDay(executionDay),
    at: formatInstant(at, zone),
  });
  const list = (starts: readonly Start[]): DatedRun[] => starts.slice(0, listed).map(dated);
  return changes.map(
    ({ path, because, registered, fault, added, removed, moved, kept = [], notAdded = [] }) => ({
      path,
      because,
      registered,
      fault,
      counts: {
        added: added.length,
        removed: removed.length,
        moved: moved.length,
        kept: kept.length,
        notAdded: notAdded.length,
      },
      added: list(added),
      removed: list(removed),
      moved: moved.slice(0, listed).map((run) => ({ ...dated(run), from: formatInstant(run.from, zone) })),
      kept: list(kept),
      notAdded: list(notAdded),
    }),
  );
}

export function scheduledJobnets(root: JobGroup): UnitPath[] {
  return [...rootJobnetPaths(root, ROOT_PATH)].flatMap((path) => [
    path,
    ...[...scheduledJobnetsBelow(root, path)].map((nested) => nested.path),
  ]);
}

export function startFinder({
  period: { first, last },
  registeredOn,
  zoneOf,
  zone,
  hours,
}: Omit<DateComparison, 'before' | 'after'>): (
  root: JobGroup,
  path: UnitPath,
) => readonly Start[] | YakanError {
  // Most root jobnets of a site share a few schedules.
  const known = new Map<string, Occurrence[]>();
  const occurrencesOf = (timetable: Timetable): Occurrence[] => {
    const key = [
      timetable.registeredOn,
      timetable.zone,
      ...dateInputs(timetable.root, timetable.path).values(),
    ].join('\n');
    const occurrences = known.get(key) ?? occurrencesBetween(timetable, first, last);
    known.set(key, occurrences);
    return occurrences;
  };
  return (root, path) => {
    const [unit, rootPath] = [findUnit(root, path), rootJobnetPath(root, path)];
    if (!unit || !isJobnet(unit) || rootPath === undefined) return [];
    const timetable = {
      root,
      path: rootPath,
      registeredOn: registeredOn?.(rootPath) ?? first,
      zone: zoneOf?.(rootPath) ?? zone,
      hours,
    };
    return orFault(() => {
      if (path === rootPath) return occurrencesOf(timetable);
      return occurrencesOf(timetable).flatMap((occurrence): Start[] => {
        const plan = planNested(timetable, occurrence, path);
        if (plan.kind === 'unscheduled') return [];
        return [plan.kind === 'own' && plan.at > occurrence.at ? { ...occurrence, at: plan.at } : occurrence];
      });
    });
  };
}

export function compareStarts(
  before: readonly Start[],
  after: readonly Start[],
): { added: Start[]; removed: Start[]; moved: (Start & { from: Instant })[] } {
  const without = (starts: readonly Start[], others: readonly Start[]): Start[] => {
    const days = new Map(others.map(({ at, executionDay }) => [at, executionDay]));
    return starts.filter(({ at, executionDay }) => days.get(at) !== executionDay);
  };
  const gone = new Map<Day, Start[]>();
  for (const start of without(before, after))
    gone.set(start.executionDay, [...(gone.get(start.executionDay) ?? []), start]);
  const added: Start[] = [];
  const moved: (Start & { from: Instant })[] = [];
  for (const start of without(after, before)) {
    const old = gone.get(start.executionDay)?.shift();
    if (old) moved.push({ ...start, from: old.at });
    else added.push(start);
  }
  return { added, removed: [...gone.values()].flat(), moved };
}
