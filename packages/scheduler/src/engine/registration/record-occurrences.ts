import { type Day, MINUTE_MS, type UnitPath } from '@yakan/core-model';
import { MERGE_DAYS } from '../../schedule/occurrences.ts';
import type { Draft } from '../../state/draft.ts';
import type {
  KnownOccurrence,
  OccurrenceRecord,
  RecordedDay,
  SettledOccurrence,
} from '../../state/occurrence-record.ts';
import type { Run } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { OccurrenceClaims, occurrenceOfRun } from './occurrence-claims.ts';
import { businessDayAt, timetableOf } from './timetable.ts';

/** Of the past days with a run, this many are kept in detail. */
const DETAILED_DAYS = 7;
/** Beyond this many stretches of earlier days, the oldest are joined. */
const MOST_STRETCHES = 64;

type Outcome = Pick<SettledOccurrence, 'fate' | 'changesCarried'>;

export function claimsOf(view: ServiceView, path: UnitPath): OccurrenceClaims {
  const { plan, entry } = view.registrations.get(path) ?? {};
  const registeredOn = (plan?.entry ?? entry)?.day ?? businessDayAt(view, path, view.now);
  return new OccurrenceClaims(view, timetableOf(view, path, registeredOn));
}

export function settledOccurrences(view: ServiceView, path: UnitPath): SettledOccurrence[] {
  return view.occurrenceRecords.get(path)?.days.flatMap(({ settled }) => settled) ?? [];
}

/** Records what has become of a run that had not started. */
export function settleRun(draft: Draft, run: Run, outcome: Outcome): void {
  const { path, executionDay, root } = run;
  const occurrence = occurrenceOfRun(run);
  if (occurrence) {
    settleOccurrence(draft, path, { ...occurrence, ...outcome });
    noteOpenOccurrences(draft, path, occurrence.executionDay);
  }
  // A date and a time can name only a whole minute again.
  if (outcome.fate !== 'started' || run.method === 'immediate' || run.condition) return;
  const former = occurrence ? [] : (run.formerStarts ?? []);
  for (const { at, executionDay: day } of [...former, { at: root.scheduledAt, executionDay }]) {
    if (at !== undefined && at !== occurrence?.at && at % MINUTE_MS === 0)
      updateDay(draft, path, day, ({ givenStarts }) => ({ givenStarts: [...givenStarts, at] }));
  }
}

/** A start outranks whatever else is said of the same occurrence. */
export function settleOccurrence(draft: Draft, path: UnitPath, occurrence: SettledOccurrence): void {
  const { executionDay, at, rule, fate, changesCarried } = occurrence;
  const isOther = (each: KnownOccurrence): boolean => each.at !== at || each.rule !== rule;
  updateDay(draft, path, executionDay, ({ settled }) =>
    settled.some((each) => !isOther(each) && each.fate === 'started')
      ? {}
      : { settled: [...settled.filter(isOther), { ...known(occurrence), fate, changesCarried }] },
  );
}

/** Called whenever a day's occurrences part ways, so that a later edit can tell them apart. */
export function noteOpenOccurrences(draft: Draft, path: UnitPath, day: Day): void {
  const before = draft.occurrenceRecords.get(path)?.days.find((each) => each.day === day)?.open ?? [];
  // One rule gives a day one occurrence at most.
  if (before.length === 0 && draft.jobnet(path).schedule.rules.length < 2) return;
  const open = claimsOf(draft, path).openOn(day).map(known);
  if (JSON.stringify(open) !== JSON.stringify(before)) updateDay(draft, path, day, () => ({ open }));
}

/** Takes skips and cancellations back, and returns them. What has started stays settled. */
export function reopenOccurrences(
  draft: Draft,
  path: UnitPath,
  isMeant: (occurrence: SettledOccurrence) => boolean,
): SettledOccurrence[] {
  const record = draft.occurrenceRecords.get(path);
  const reopened = new Set(
    settledOccurrences(draft, path).filter((each) => each.fate !== 'started' && isMeant(each)),
  );
  if (!record || reopened.size === 0) return [];
  const days = record.days.map(({ settled, open, ...rest }) => ({
    ...rest,
    settled: settled.filter((each) => !reopened.has(each)),
    open: [...open, ...settled.filter((each) => reopened.has(each)).map(known)],
  }));
  draft.occurrenceRecords.set(path, { ...record, days });
  return [...reopened];
}

function known({ executionDay, at, rule, origin }: KnownOccurrence): KnownOccurrence {
  return { executionDay, at, rule, origin };
}

function updateDay(
  draft: Draft,
  path: UnitPath,
  day: Day,
  change: (before: RecordedDay) => Partial<RecordedDay>,
): void {
  const { days = [], earlier = [] } = draft.occurrenceRecords.get(path) ?? {};
  const before = days.find((each) => each.day === day) ?? { day, settled: [], open: [], givenStarts: [] };
  const updated = [...days.filter((each) => each !== before), { ...before, ...change(before) }];
  const record = { path, days: updated.sort((a, b) => a.day - b.day), earlier };
  draft.occurrenceRecords.set(path, condensed(record, businessDayAt(draft, path, draft.now)));
}

/** Past days are counted and not aged, so that a clock set too far on erases nothing that matters. */
function condensed({ path, days, earlier }: OccurrenceRecord, today: Day): OccurrenceRecord {
  const past = days.filter(({ day }) => day < today - MERGE_DAYS);
  const detailed = past
    .filter(
      ({ settled, givenStarts }) => givenStarts.length > 0 || settled.some(({ fate }) => fate !== 'skipped'),
    )
    .slice(-DETAILED_DAYS);
  const dropped = past.filter((each) => !detailed.includes(each));
  const ran = dropped.filter(({ settled }) => settled.some(({ fate }) => fate === 'started'));

  const stretches: [Day, Day][] = [];
  const all = [...earlier, ...ran.map(({ day }) => [day, day] as const)].sort(([a], [b]) => a - b);
  for (const [index, [first, last]] of all.entries()) {
    const previous = stretches.at(-1);
    if (!previous || (first > previous[1] + 1 && all.length - index < MOST_STRETCHES))
      stretches.push([first, last]);
    else if (last > previous[1]) previous[1] = last;
  }
  return { path, days: days.filter((each) => !dropped.includes(each)), earlier: stretches };
}
