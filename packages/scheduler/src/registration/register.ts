import {
  addDays,
  type Day,
  findUnit,
  formatDay,
  instant,
  type Instant,
  type JobGroup,
  type Macros,
  parentPath,
  rootJobnetPath,
  rootJobnetPaths,
  requireUnit,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { calendarOf } from '../calendar/business-calendar.ts';
import { startConditionOf } from '../events/start-condition.ts';
import { flowGraph } from '../flow/flow-graph.ts';
import { occurrencesBetween } from '../schedule/occurrences.ts';
import type { Draft } from '../state/draft.ts';
import type { Entry, Plan, Registrant } from '../state/registration.ts';
import { isPending, type MonitoringRange, rootRef, type Run } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';
import { createRun, discardRun, type NewRun } from './generations.ts';
import { applyListing, type ListedRun } from './listed-runs.ts';
import { cursorForToday, extendPlan, planOf, setPlan } from './planner.ts';
import { businessDayAt, givenStart, timetableOf } from './timetable.ts';

export const MOST_SCHEDULED_GENERATIONS = 7680;

export type RegistrationTiming =
  | { readonly kind: 'immediate' }
  | { readonly kind: 'planned' }
  /** By the rules, once: the runs of a period, and then (or instead) a number of future generations. */
  | {
      readonly kind: 'fixed';
      readonly period?: { readonly from: Day; readonly to: Day };
      readonly futureGenerations?: number;
    }
  /** These runs, and after the last of them a number of future generations by the rules. */
  | { readonly kind: 'listed'; readonly runs: readonly ListedRun[]; readonly futureGenerations?: number };

export interface RegistrationRequest extends Registrant {
  readonly path: UnitPath;
  readonly timing: RegistrationTiming;
  readonly macros?: Macros;
  /** Leave out the runs whose time has already passed. */
  readonly skipPast?: boolean;
  readonly skipIfMissed?: boolean;
  readonly holdFirst?: boolean;
  /** Switches the start condition on for an immediate run. */
  readonly monitoring?: MonitoringRange;
  /** For a registration brought from elsewhere, whose start dates were anchored on that day. */
  readonly registeredOn?: Day;
  /** For the same: the occurrences up to this instant have been dealt with there, and are not made again. */
  readonly plannedUntil?: Instant;
}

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

export function requireRootJobnet(view: ServiceView, path: UnitPath): void {
  requireUnit(view.definitions, path);
  if (rootJobnetPath(view.definitions, path) === path) return;
  throw new YakanError('wrong-unit-type', {
    en: `${path} is not a root jobnet.`,
    ja: `${path} はルートジョブネットではありません。`,
  });
}

function checkRegistrable(draft: Draft, path: UnitPath, timing: RegistrationTiming): void {
  requireRootJobnet(draft, path);
  if (!draft.control.running || draft.control.stopping) {
    throw new YakanError(
      'wrong-state',
      {
        en: `The scheduler service ${draft.name} is stopped or stopping.`,
        ja: `スケジューラーサービス ${draft.name} は停止中または停止処理中です。`,
      },
      { en: 'Start it with ajsstart.', ja: 'ajsstart で起動してください。' },
    );
  }
  const jobnet = draft.jobnet(path);
  const usesConnector = (): boolean =>
    jobnet.orderControl !== undefined ||
    [...flowGraph(jobnet, path).values()].some(({ unit }) => unit.kind === 'connector');
  if (startConditionOf(jobnet)?.children.length && usesConnector()) {
    throw new YakanError('bad-definition', {
      en: `${path} has a start condition, so it can neither hold a jobnet connector nor be the target of one.`,
      ja: `${path} には起動条件があるため、ジョブネットコネクタを含めることも、その接続先にすることもできません。`,
    });
  }
  if (timing.kind !== 'immediate') {
    for (const node of flowGraph(jobnet, path).values()) {
      if ('schedule' in node.unit) calendarOf(draft.definitions, node.path);
    }
  }
  if (
    planningGroupOf(draft, path) &&
    (timing.kind === 'immediate' || timing.kind === 'planned' || futureGenerationsOf(timing))
  ) {
    throw new YakanError('wrong-unit-type', {
      en: `${path} is in a planning group, so it is registered only for fixed dates (ajsentry -b -e, -d -t or -p).`,
      ja: `${path} はプランニンググループ内にあるため、日付を指定した確定実行登録（ajsentry -b -e、-d -t、-p）だけができます。`,
    });
  }

  // A plan that has run out is no obstacle: it gives way.
  const plan = planOf(draft, path);
  const next = plan?.method === 'planned' && plan.nextRun ? draft.run(plan.nextRun) : undefined;
  if (next && !next.occurrence) {
    if (timing.kind === 'immediate' || (timing.kind === 'listed' && !timing.futureGenerations)) return;
    discardRun(draft, next);
    setPlan(draft, path, undefined);
  } else if (
    next ??
    (timing.kind === 'planned' && draft.runsOf(path).some((run) => isPending(run) && run.method === 'fixed'))
  ) {
    throw new YakanError(
      'already-registered',
      {
        en: `${path} is already registered and has a next run.`,
        ja: `${path} はすでに実行登録されていて、次回実行予定があります。`,
      },
      {
        en: 'Add a run with ajsplan -q, or cancel the registration with ajsleave.',
        ja: 'ajsplan -q で実行を追加するか、ajsleave で登録を解除してください。',
      },
    );
  }
}

/** A new plan goes on from the runs that are still on record, and repeats none of them. */
function lastOccurrence(view: ServiceView, path: UnitPath): Instant {
  return instant(view.runsOf(path).reduce((last, { occurrence }) => Math.max(last, occurrence?.at ?? 0), 0));
}

type Start = Pick<NewRun, 'executionDay' | 'occurrence'> & { readonly at: Instant };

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
function addRuns(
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

export function checkGenerationCount(path: UnitPath, count: number): void {
  if (count <= MOST_SCHEDULED_GENERATIONS) return;
  throw new YakanError('limit-exceeded', {
    en: `${path} would have more than ${MOST_SCHEDULED_GENERATIONS} scheduled generations.`,
    ja: `${path} の予定世代が ${MOST_SCHEDULED_GENERATIONS} を超えます。`,
  });
}

function futureGenerationsOf(timing: RegistrationTiming): number | undefined {
  return 'futureGenerations' in timing ? timing.futureGenerations : undefined;
}

function addListedRuns(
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

function planningGroupOf(view: ServiceView, path: UnitPath): JobGroup | undefined {
  const parent = findUnit(view.definitions, parentPath(path));
  return parent?.kind === 'job-group' && parent.planning ? parent : undefined;
}

/**
 * The roots of a planning group are variants of one job, so only one may be in operation on any day.
 * Runs at times that an operator gave may alternate, even within a day, as in JP1's own examples.
 */
function checkNoOverlap(view: ServiceView, path: UnitPath, starts: readonly Start[]): void {
  const group = planningGroupOf(view, path);
  if (!group || starts.length === 0) return;
  const span = (runs: readonly { executionDay: Day }[]): [number, number] => {
    const days = runs.map(({ executionDay }) => executionDay);
    return [Math.min(...days), Math.max(...days)];
  };
  const [first, last] = span(starts);
  const byRules = starts.some(({ occurrence }) => occurrence);
  const times = new Set<Instant | undefined>(starts.map(({ at }) => at));
  const isRival = (run: Run): boolean =>
    byRules || run.occurrence !== undefined || times.has(run.root.scheduledAt);
  for (const sibling of rootJobnetPaths(group, parentPath(path))) {
    const [from, to] = span(view.runsOf(sibling).filter(isRival));
    if (sibling === path || from > last || to < first) continue;
    const period = `${formatDay(from as Day)} - ${formatDay(to as Day)}`;
    throw new YakanError('already-registered', {
      en: `The period overlaps that of ${sibling} (${period}) in the same planning group.`,
      ja: `同じプランニンググループの ${sibling} の期間（${period}）と重なっています。`,
    });
  }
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
