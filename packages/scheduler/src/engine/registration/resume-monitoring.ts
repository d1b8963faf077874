import {
  addDays,
  addMinutes,
  type Day,
  type Instant,
  MINUTE_MS,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { wallClock } from '../../calendar/business-day.ts';
import { MERGE_DAYS, type Occurrence, occurrencesBetween } from '../../schedule/occurrences.ts';
import type { Draft } from '../../state/draft.ts';
import type { Entry } from '../../state/registration.ts';
import { type MonitoringRange, rootRef } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { startConditionOf } from '../events/start-condition.ts';
import { createRun } from './generations.ts';
import { note, timeWords } from './notes.ts';
import { businessDayAt, orFault, timetableOf, zoneOf } from './timetable.ts';

/** Monitoring without an end may have begun on any day. The nearer spans are tried first. */
const DAYS_BACK = [MERGE_DAYS, 366, 20_000];

interface OpenMonitoring {
  readonly occurrence: Occurrence;
  /** What is left of the rule's range. */
  readonly range: MonitoringRange;
}

/**
 * A registration that leaves out the times which have passed also leaves out a start condition whose monitoring would
 * still be going on. This takes it up for the rest of its time, or else says that nothing is being watched.
 */
export function resumeMonitoring(draft: Draft, path: UnitPath, entry: Entry, isAsked: boolean): void {
  const isWatched = draft.runsOf(path).some(({ root }) => root.status === 'monitoring');
  const open = isWatched ? undefined : openMonitoring(draft, path, entry.day);
  if (!open) return;
  const { occurrence, range } = open;
  const time = timeWords(draft, path, occurrence.at);
  if (!isAsked) {
    note(draft, path, {
      en: `The start condition of ${path} is not monitored for the run of ${time}, whose monitoring would not have ended yet. ajsentry -f --resume-monitoring takes it up.`,
      ja: `${path} の ${time} の予定は監視期間中ですが、起動条件を監視しません。監視を引き継ぐには ajsentry -f --resume-monitoring を使います。`,
    });
    return;
  }
  const { executionDay, at } = occurrence;
  const run = createRun(draft, { path, method: 'planned', entry, executionDay, at: draft.now, occurrence });
  draft.updateUnit(rootRef(run), { change: { movedFrom: { at, executionDay }, monitoring: range } });
  note(draft, path, {
    en: `The start condition of ${path} is monitored from now on, for the run of ${time}.`,
    ja: `${path} の起動条件を、${time} の予定の世代としていまから監視します。`,
  });
}

function openMonitoring(view: ServiceView, path: UnitPath, registeredOn: Day): OpenMonitoring | undefined {
  if (!startConditionOf(view.jobnet(path))?.children.length) return undefined;
  const today = businessDayAt(view, path, view.now);
  const latest = (anchor: Day, days: number): OpenMonitoring | undefined => {
    const given = orFault(() =>
      occurrencesBetween(timetableOf(view, path, anchor), addDays(today, -days), today),
    );
    for (const occurrence of given instanceof YakanError ? [] : given.toReversed()) {
      const range = occurrence.at < view.now ? rangeLeft(view, path, occurrence) : undefined;
      if (range) return { occurrence, range };
    }
    return undefined;
  };
  const hasNoEnd = view
    .jobnet(path)
    .schedule.rules.some((rule) => rule.startCondition?.until.kind === 'unlimited');
  for (const days of hasNoEnd ? DAYS_BACK : [MERGE_DAYS]) {
    const found = latest(registeredOn, days);
    if (found) return found;
  }
  // Rules that count from the day of registration know nothing of last night.
  return hasNoEnd ? undefined : latest(addDays(today, -1), 1);
}

function rangeLeft(
  view: ServiceView,
  path: UnitPath,
  { rule, ruleDay, at }: Occurrence,
): MonitoringRange | undefined {
  const range = view.jobnet(path).schedule.rules.find(({ number }) => number === rule)?.startCondition;
  if (!range || range.until.kind === 'unlimited') return range;
  const { kind, minutes } = range.until;
  const endsAt: Instant =
    kind === 'minutes' ? addMinutes(at, minutes) : wallClock(ruleDay, minutes, zoneOf(view, path));
  if (endsAt <= view.now) return undefined;
  if (kind !== 'minutes') return range;
  return { ...range, until: { kind, minutes: Math.ceil((endsAt - view.now) / MINUTE_MS) } };
}
