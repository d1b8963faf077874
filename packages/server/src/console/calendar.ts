import { setImmediate } from 'node:timers/promises';
import {
  addDays,
  type Day,
  formatDay,
  formatInstant,
  type Instant,
  isJobnet,
  parentPath,
  type Period,
  requireUnit,
  resolvePath,
  rootJobnetPath,
  rootJobnetPaths,
  type Status,
  statusClass,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import {
  businessDayAt,
  calendarOf,
  comingOccurrences,
  type ExecId,
  occurrencesBetween,
  orFault,
  type ServiceView,
  timetableOf,
} from '@yakan/scheduler';
import { visibilityOf } from '../access/visibility.ts';
import { isGroup, overrides } from '../calendars/calendar-edit.ts';
import { boundedPeriod } from '../definitions/operations/calendar.ts';
import { shuttingDown } from '../loop/scheduler-service.ts';
import { type ServiceCall, serviceOperation } from '../operation/operation.ts';
import { day, unitPath } from '../operation/request-parts.ts';

interface CalendarRun<At> {
  readonly path: UnitPath;
  /** A generation; one that a registration has still to make; or one that only the rules of an unregistered jobnet give. */
  readonly kind: 'generation' | 'planned' | 'unregistered';
  readonly at: At;
  readonly execId: ExecId | null;
  readonly status: Status | null;
}

type Run = CalendarRun<Instant>;

const RUNS_A_DAY = 4;
/** The engine has its turn after this long, so a month of thousands of jobnets holds up no job. */
const SLICE_MS = 10;

/** The open and closed days of a unit's calendar, each with the number of runs at and below the unit, and the first few. */
export const showMonth = serviceOperation(
  { name: 'console/month', need: 'view' },
  { unit: unitPath, period: boundedPeriod },
  async (call, { unit, period: { from, to } }) => {
    const dates = Array.from({ length: to - from + 1 }, (_, index) => addDays(from, index));
    const { runs } = await collectRuns(call, unit, { first: from, last: to });
    return call.service.read((view) => {
      const root = rootJobnetPath(view.definitions, unit);
      const calendar = calendarOf(view.definitions, root ?? unit);
      const visibility = visibilityOf(view);
      const top = { path: unit, unit: requireUnit(view.definitions, unit) };
      const closed = dates.filter((date) => !calendar.isOpen(date));
      const opening = isGroup(top) ? overrides(view.definitions, top, closed, 'closed') : [];
      return {
        /** The job group in which these days are changed. */
        group: root === undefined ? unit : calendarGroupOf(view, root),
        root: root ?? null,
        today: formatDay(businessDayAt(view, root ?? unit, view.now)),
        days: dates.map((date) => {
          const all = runs.get(date) ?? [];
          const failed = all.filter(hasFailed);
          const first = [...failed, ...all.filter((run) => !hasFailed(run))].slice(0, RUNS_A_DAY);
          return {
            date: formatDay(date),
            decision: calendar.decide(date),
            /** The groups further down whose own calendars open a day that is closed here. */
            openIn: opening.flatMap(({ path, days }) =>
              days.includes(formatDay(date)) && visibility.sees(path) ? path : [],
            ),
            count: all.length,
            /** Failures come first. */
            runs: first.map((run) => listed(run, view.rules.zone)),
          };
        }),
      };
    });
  },
);

/** The runs of one execution date at and below a unit, in time order, and then the root jobnets that have none. */
export const showDay = serviceOperation(
  { name: 'console/day', need: 'view' },
  { unit: unitPath, date: day },
  async (call, { unit, date }) => {
    const { roots, runs } = await collectRuns(call, unit, { first: date, last: date });
    const all = runs.get(date) ?? [];
    const withRuns = new Set(all.map(({ path }) => path));
    const jobnets: { readonly path: UnitPath; readonly run: CalendarRun<string> | null }[] = [
      ...all.map((run) => ({ path: run.path, run: listed(run, call.manager.rules.zone) })),
      ...roots.filter((path) => !withRuns.has(path)).map((path) => ({ path, run: null })),
    ];
    return { jobnets };
  },
).paged({ jobnets: ({ path, run }) => [path, run?.at] });

async function collectRuns(
  { service, signal }: ServiceCall,
  unit: UnitPath,
  period: Period,
): Promise<{ roots: UnitPath[]; runs: Map<Day, Run[]> }> {
  const { roots, isAlone } = await service.read((view) => {
    const visibility = visibilityOf(view);
    const top = requireUnit(view.definitions, unit);
    visibility.require(unit);
    const root = rootJobnetPath(view.definitions, unit);
    const all = root === undefined ? [...rootJobnetPaths(top, unit)] : [root];
    return { roots: all.filter((path) => visibility.sees(path)), isAlone: root !== undefined };
  });
  const runs = new Map<Day, Run[]>();
  for (let done = 0; done < roots.length;) {
    if (signal.aborted) throw shuttingDown();
    const slice = await service.read((view) => {
      const until = performance.now() + SLICE_MS;
      const found: [Day, Run][][] = [];
      for (const path of roots.slice(done)) {
        found.push(runsOf(view, path, period, isAlone));
        if (performance.now() > until) break;
      }
      return found;
    });
    done += slice.length;
    for (const [date, run] of slice.flat()) {
      if (!runs.has(date)) runs.set(date, []);
      runs.get(date)?.push(run);
    }
    await setImmediate();
  }
  for (const each of runs.values()) each.sort((a, b) => a.at - b.at);
  return { roots, runs };
}

/** Only a jobnet that is looked at alone shows what it would do if it were registered. */
function runsOf(view: ServiceView, path: UnitPath, period: Period, isAlone: boolean): [Day, Run][] {
  const { first, last } = period;
  const unmade = { path, execId: null, status: null };
  if (!view.registrations.get(path)) {
    if (!isAlone) return [];
    const today = businessDayAt(view, path, view.now);
    const due = orFault(() => occurrencesBetween(timetableOf(view, path, today), first, last));
    return (due instanceof YakanError ? [] : due)
      .filter(({ executionDay }) => executionDay >= today)
      .map(({ executionDay, at }) => [executionDay, { ...unmade, kind: 'unregistered', at }]);
  }
  const runs: [Day, Run][] = [];
  for (const { execId, executionDay, root } of view.runsOf(path)) {
    const { scheduledAt: at, status } = root;
    if (at !== undefined && executionDay >= first && executionDay <= last)
      runs.push([executionDay, { path, kind: 'generation', at, execId, status }]);
  }
  for (const { occurrence } of comingOccurrences(view, path, period))
    runs.push([occurrence.executionDay, { ...unmade, kind: 'planned', at: occurrence.at }]);
  return runs;
}

function calendarGroupOf({ definitions }: ServiceView, root: UnitPath): UnitPath {
  const unit = requireUnit(definitions, root);
  const named = isJobnet(unit) ? unit.schedule.calendarGroup : undefined;
  return named === undefined ? parentPath(root) : resolvePath(named);
}

function hasFailed({ status }: Run): boolean {
  return status !== null && statusClass(status) === 'abnormal';
}

function listed(run: Run, zone: string): CalendarRun<string> {
  return { ...run, at: formatInstant(run.at, zone) };
}
