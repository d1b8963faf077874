import { addDays, type Day, YakanError } from '@yakan/core-model';
import { type Occurrence, occurrencesBetween, type Timetable } from '../../schedule/occurrences.ts';
import { pairOccurrences } from '../../schedule/same-occurrence.ts';
import type { KnownOccurrence, OccurrenceRecord, SettledOccurrence } from '../../state/occurrence-record.ts';
import { isPending, type Run } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { orFault } from './timetable.ts';

/** Why an occurrence gets no new run: what became of it, or that it has a run which no edit replaces. */
export type Claim = SettledOccurrence['fate'] | 'has-run-to-come';

type Known = KnownOccurrence & { readonly claim?: Claim };

/** As far as a change of the calendar can move a date: within its month, and then by `sh` or `cftd`. */
const FARTHEST_MOVE_DAYS = 62;

/** The occurrence that a run is for. The runs that a start condition triggers leave that to its monitoring. */
export function occurrenceOfRun({ standsFor, occurrence, condition }: Run): KnownOccurrence | undefined {
  return condition ? undefined : (standsFor ?? occurrence);
}

/** A planned run follows edits until it starts, is moved, or is left behind by a release. */
export function followsEdits(run: Run): boolean {
  return (
    run.method === 'planned' &&
    isPending(run) &&
    !run.condition &&
    !run.root.change?.movedFrom &&
    run.releaseId === undefined
  );
}

/** Recognises a root jobnet's occurrences, under the rules as they are, in its record and its runs. */
export class OccurrenceClaims {
  private readonly knownByDay = new Map<Day, Known[]>();
  private readonly pairsByDay = new Map<Day, Map<Occurrence, Known>>();
  private readonly claimsByOrigin = new Map<string, Known[]>();
  private readonly earlier: OccurrenceRecord['earlier'];

  constructor(
    view: ServiceView,
    private readonly timetable: Timetable,
    isReplaceable = followsEdits,
  ) {
    const { path } = timetable;
    const { days = [], earlier = [] } = view.occurrenceRecords.get(path) ?? {};
    this.earlier = earlier;
    for (const { settled } of days) for (const each of settled) this.add({ ...each, claim: each.fate });
    for (const run of view.runsOf(path)) {
      const occurrence = isPending(run) && occurrenceOfRun(run);
      if (occurrence) this.add(isReplaceable(run) ? occurrence : { ...occurrence, claim: 'has-run-to-come' });
    }
    // The record does not keep a run that expired, but a count of generations must not make its date again.
    for (const { run } of view.registrations.get(path)?.missedRuns ?? []) {
      const occurrence = run.method === 'fixed' && occurrenceOfRun(run);
      if (occurrence) this.add({ ...occurrence, claim: 'skipped' });
    }
    for (const { open } of days) for (const each of open) this.add(each);
  }

  /** What has become of an occurrence that the rules give, if anything has. */
  on(occurrence: Occurrence): Claim | undefined {
    const { executionDay: day, at } = occurrence;
    if (this.earlier.some(([first, last]) => first <= day && day <= last)) return 'started';
    const [, paired] = [...this.pairsOn(day)].find(([each]) => each.at === at) ?? [];
    if (paired?.claim) return paired.claim;
    // One that its own day has lost was shifted here, by the calendar or by a time beyond the base time.
    return this.claimsByOrigin
      .get(originKey(occurrence))
      ?.find((each) => each.executionDay !== day && !this.onItsDay(each))?.claim;
  }

  /** The same for one that the rules gave at some time, and may give at another time by now. */
  onKnown(known: KnownOccurrence): Claim | undefined {
    const { executionDay: day, at, rule } = known;
    const recorded = this.knownByDay.get(day)?.find((each) => each.at === at && each.rule === rule);
    if (recorded?.claim) return recorded.claim;
    const given = this.given(day, day);
    const now =
      given.find((each) => each.at === at) ?? given.find((each) => each.rule === rule) ?? this.shifted(known);
    return now && this.on(now);
  }

  /** The occurrence that the rules give in place of one that a run was made for. */
  successorOf(known: KnownOccurrence): Occurrence | undefined {
    const successor = this.onItsDay(known) ?? this.shifted(known);
    return successor && !this.on(successor) ? successor : undefined;
  }

  /** The occurrences of a day that are still to get a run. */
  openOn(day: Day): Occurrence[] {
    return this.given(day, day).filter((each) => !this.on(each));
  }

  private add(known: Known): void {
    const { executionDay, at, claim, origin } = known;
    const sameDay = this.knownByDay.get(executionDay) ?? [];
    if (sameDay.some((each) => each.at === at && (each.rule === known.rule || !claim))) return;
    this.knownByDay.set(executionDay, [...sameDay, known]);
    if (!claim || origin === undefined) return;
    this.claimsByOrigin.set(originKey(known), [...(this.claimsByOrigin.get(originKey(known)) ?? []), known]);
  }

  private onItsDay({ executionDay, at }: KnownOccurrence): Occurrence | undefined {
    return [...this.pairsOn(executionDay)].find(([, known]) => known.at === at)?.[0];
  }

  private shifted(known: KnownOccurrence): Occurrence | undefined {
    const { executionDay: day } = known;
    const around = this.given(addDays(day, -FARTHEST_MOVE_DAYS), addDays(day, FARTHEST_MOVE_DAYS));
    return around.find((each) => originKey(each) === originKey(known));
  }

  private pairsOn(day: Day): Map<Occurrence, Known> {
    const known = this.knownByDay.get(day);
    const pairs =
      this.pairsByDay.get(day) ??
      (known ? pairOccurrences(known, this.given(day, day)) : new Map<Occurrence, Known>());
    this.pairsByDay.set(day, pairs);
    return pairs;
  }

  /** What the rules give for these execution days, or nothing while they are broken. */
  given(from: Day, to: Day): Occurrence[] {
    const found = orFault(() => occurrencesBetween(this.timetable, from, to));
    return found instanceof YakanError ? [] : found;
  }
}

function originKey({ rule, origin }: KnownOccurrence): string {
  return `${rule} ${origin}`;
}
