import {
  calendarDayOf,
  DAY_MS,
  findUnit,
  formatDay,
  formatInstant,
  MINUTE_MS,
  parentPath,
  wallTimeAt,
  YakanError,
} from '@yakan/core-model';
import {
  type ExecId,
  flowGraph,
  forecast,
  instantText,
  isPending,
  ORIGINAL_RELEASE_ID,
  rerunTimeline,
  type Run,
  type ServiceView,
  type Statistics,
  wallClock,
  zoneOf,
} from '@yakan/scheduler';
import { type Visibility, visibilityOf } from '../../access/visibility.ts';
import { registrationNumberWithin } from '../../selection/choose-run.ts';
import { chooseGenerations, type ChosenGeneration } from './choose-generations.ts';
import { listedUnits } from './listed-units.ts';
import { overlaps } from './period.ts';
import type { Listing, ShownGeneration, ShownUnit } from './records.ts';
import type { ListingRequest } from './request.ts';
import { type Scope, scopeOf } from './targets.ts';
import { type DetailSources, unitDetails } from './unit-details.ts';
import { unitRecord } from './unit-record.ts';

/** A listing is made in the engine's own turn, during which no job of the service starts, so it has to have an end. */
const MOST_UNITS = 200_000;

interface Dependencies {
  readonly statistics: Statistics;
  readonly outputDir: string;
}

export function listRuns(view: ServiceView, request: ListingRequest, deps: Dependencies): Listing {
  const scope = scopeOf(view, request);
  const chosen: ChosenGeneration[] = [];
  const toLoad: ExecId[] = [];
  let unitsRead = 0;
  for (const target of scope.targets) {
    for (const each of chooseGenerations(view, target, request, scope.targets.length === 1)) {
      const { execId, path, registeredBy } = each.run;
      if ((request.registeredBy ?? registeredBy) !== registeredBy) continue;
      chosen.push(each);
      if (readsUnits(each, scope, request)) toLoad.push(execId);
      const isWalked = scope.descends || each.period?.kind === 'calendar-dates';
      unitsRead += isWalked ? flowGraph(each.view.jobnet(path), path).size : 1;
      if (unitsRead > MOST_UNITS) throw tooLong();
    }
  }
  view.requireLoaded(toLoad);

  const generations = chosen.flatMap((generation) => {
    const units = unitsOf(generation, scope, request, deps, visibilityOf(view));
    return units.length > 0 ? [generationRecord(generation, units)] : [];
  });
  const { zone } = view.rules;
  return { now: formatInstant(view.now, zone), zone, generations };
}

/** Whether more is needed than the root jobnet's own state, which is always in memory. */
function readsUnits(
  { run, path, period }: ChosenGeneration,
  { descends }: Scope,
  { details = [] }: ListingRequest,
): boolean {
  const ofRoot: typeof details = ['waitsFor', 'next', 'connection', 'outputs', 'normalEnds'];
  return (
    descends ||
    path !== run.path ||
    period?.kind === 'calendar-dates' ||
    details.some((name) => !ofRoot.includes(name))
  );
}

function unitsOf(
  generation: ChosenGeneration,
  scope: Scope,
  { details = [], omitAdded, rerunAt }: ListingRequest,
  { statistics, outputDir }: Dependencies,
  visibility: Visibility,
): ShownUnit[] {
  const { view, run, period } = generation;
  const sources: DetailSources = {
    generation,
    statistics,
    outputDir,
    visibility,
    forecast: once(() => forecast(view, run, statistics)),
    rerunFromFailed: once(() => rerunTimeline(view, run, statistics, rerunStart(view, rerunAt), 'failed')),
    rerunFromNext: once(() => rerunTimeline(view, run, statistics, rerunStart(view, rerunAt), 'next')),
  };
  return listedUnits(generation, scope)
    .filter(({ path, added, state }) => {
      if (added && omitAdded) return false;
      if (period?.kind !== 'calendar-dates') return true;
      const span = sources.forecast().get(path);
      // What overruns its estimate is still going on today.
      return span && overlaps(period, span.start, state.endedAt ? span.end : Math.max(span.end, view.now));
    })
    .map((listed) => ({ ...unitRecord(listed, view), ...unitDetails(sources, listed, details) }));
}

function generationRecord(
  { view, run, target, number, period }: ChosenGeneration,
  units: ShownUnit[],
): ShownGeneration {
  const { zone } = view.rules;
  const isReal = number !== undefined;
  const { plan, suspended = false } = view.registrations.get(run.path) ?? {};
  const group = findUnit(view.definitions, parentPath(run.path));
  return {
    service: view.name,
    root: run.path,
    planningGroup: group?.kind === 'job-group' && group.planning ? parentPath(run.path) : null,
    execId: isReal ? run.execId : null,
    number: number ?? null,
    registrationNumber: (isReal ? registrationNumberWithin(view, target, run) : undefined) ?? null,
    executionDate: run.root.scheduledAt === undefined ? null : formatDay(run.executionDay),
    method: isReal ? run.method : 'simulated',
    registeredBy: run.registeredBy,
    zone: zoneOf(view, run.path),
    registeredAt: formatInstant(run.registeredAt, zone),
    futureGenerations: plan?.method === 'fixed' ? plan.futureGenerations : null,
    skipIfMissed: run.skipIfMissed,
    monitoring: run.monitor
      ? { endsAt: instantText(view, run.monitor.endsAt), count: run.monitor.count }
      : null,
    suspended,
    releaseId: releaseOf(view, run),
    macros: isReal ? run.macros : {},
    period: period ? { from: formatInstant(period.from, zone), to: formatInstant(period.to, zone) } : null,
    units,
  };
}

/** A run that is still to come belongs to the release in force at its time. */
export function releaseOf(view: ServiceView, run: Run): string | null {
  const releases = view.releases.get(run.path) ?? [];
  if (releases.length === 0) return run.releaseId ?? null;
  const start = Math.max(run.root.scheduledAt ?? 0, view.now);
  const coming = isPending(run) ? releases.findLast(({ at }) => at <= start) : undefined;
  return run.releaseId ?? coming?.id ?? ORIGINAL_RELEASE_ID;
}

function rerunStart(
  { now, rules: { zone } }: ServiceView,
  { date, minutes }: ListingRequest['rerunAt'] = {},
): number {
  const timeOfDay = minutes ?? Math.floor((wallTimeAt(now, zone) % DAY_MS) / MINUTE_MS);
  return wallClock(date ?? calendarDayOf(now, zone), timeOfDay, zone);
}

function tooLong(): YakanError {
  return new YakanError(
    'limit-exceeded',
    {
      en: `The listing would go through more than ${MOST_UNITS} units, counting each generation.`,
      ja: `対象のユニットが、全世代の合計で上限の ${MOST_UNITS} 個を超えます。`,
    },
    {
      en: 'Ask for a shorter period, fewer generations or fewer units.',
      ja: '期間、世代数、または対象のユニットを絞ってください。',
    },
  );
}

function once<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => (result ??= { value: compute() }).value;
}
