import {
  type Day,
  formatDay,
  instant,
  type Instant,
  isJobnet,
  type Jobnet,
  lineage,
  type Message,
  MINUTES_A_DAY,
  type PlacedUnit,
  type ScheduleRule,
  type UnitPath,
} from '@yakan/core-model';
import { calendarOf } from '../calendar/business-calendar.ts';
import { wallClock } from '../calendar/business-day.ts';
import { isExpired } from '../calendar/schedule-choices.ts';
import { excludedBy, joinReasons, undefinedSchedule } from './fate-words.ts';
import { occurrencesBetween } from './occurrences.ts';
import { type RulePlan, runsOfRule } from './rule-fates.ts';
import { whyNotOnDay } from './rule-on-day.ts';
import { exclusiveJobnetOf, requireJobnet, rulePlans } from './rule-plans.ts';
import type { Occurrence, Timetable } from './timetable.ts';

export type NestedPlan =
  | { readonly kind: 'follows' }
  /** `at` is the earliest start: the jobnet also waits for its parent and its predecessors. */
  | { readonly kind: 'own'; readonly rule: ScheduleRule; readonly at: Instant }
  | { readonly kind: 'unscheduled'; readonly reason: Message };

/** The words for a refusal are found only when someone will read them. */
type Verdict =
  Exclude<NestedPlan, { kind: 'unscheduled' }> | { readonly kind: 'unscheduled'; reason(): Message };

/**
 * Whether a nested jobnet, at any depth, takes part in a run of its root. An immediate run has no
 * occurrence: schedules are ignored, except that an undefined one stays out.
 */
export function planNested(
  timetable: Timetable,
  occurrence: Occurrence | undefined,
  nestedPath: UnitPath,
): NestedPlan {
  const line = nestedJobnetsDownTo(timetable, nestedPath);
  const withoutSchedule = line.find(({ unit }) => unit.schedule.undefined);
  if (withoutSchedule) return { kind: 'unscheduled', reason: undefinedSchedule(withoutSchedule.path) };
  if (!occurrence) return { kind: 'follows' };

  // `ejn` compares days, so it needs the rules in force in all the root's runs of this day.
  const day = occurrence.executionDay;
  const excludes = line.some(({ unit }) => unit.schedule.exclusiveJobnet !== undefined);
  let runs = excludes ? [occurrence, ...occurrencesBetween(timetable, day, day)] : [];
  let run = occurrence;
  let plan: NestedPlan = { kind: 'follows' };
  for (const jobnet of line) {
    const verdict = judge(timetable, jobnet, run);
    if (verdict.kind === 'unscheduled') return { kind: 'unscheduled', reason: verdict.reason() };
    const other = exclusiveJobnetOf(timetable.root, jobnet);
    if (other && runs.some((each) => judge(timetable, other, each).kind !== 'unscheduled')) {
      const { en, ja } = excludedBy(other.path, day);
      return { kind: 'unscheduled', reason: { en: `${jobnet.path} ${en}`, ja: `${jobnet.path} は、${ja}` } };
    }
    plan = verdict;
    run = seenFromBelow(run, verdict);
    runs = runs.flatMap((each) => {
      const inRun = judge(timetable, jobnet, each);
      return inRun.kind === 'unscheduled' ? [] : [seenFromBelow(each, inRun)];
    });
  }
  return plan;
}

function nestedJobnetsDownTo({ root }: Timetable, path: UnitPath): PlacedUnit<Jobnet>[] {
  requireJobnet(root, path);
  return (lineage(root, path) ?? [])
    .filter((each): each is PlacedUnit<Jobnet> => isJobnet(each.unit))
    .slice(1);
}

/** `ln` refers to the nearest jobnet above that has rules of its own. */
function seenFromBelow(run: Occurrence, verdict: Verdict): Occurrence {
  return verdict.kind === 'own' ? { ...run, rule: verdict.rule.number } : run;
}

/** The jobnet's part in a run whose parent is under `run.rule`, leaving `ejn` aside. */
function judge(timetable: Timetable, jobnet: PlacedUnit<Jobnet>, run: Occurrence): Verdict {
  const { path, unit } = jobnet;
  const { schedule } = unit;
  const day = run.executionDay;
  if (schedule.undefined) return { kind: 'unscheduled', reason: () => undefinedSchedule(path) };
  if (schedule.followsParent) {
    const { expiresOn } = schedule;
    if (expiresOn === undefined || !isExpired(run.ruleDay, day, expiresOn)) return { kind: 'follows' };
    return { kind: 'unscheduled', reason: () => expired(path, expiresOn) };
  }

  // The 24-hour setting is the root's alone: a nested 25:00 always lies in the night after its date.
  const linked = rulePlans({ ...timetable, hours: 48 }, jobnet).filter(
    (plan) => plan.rule.parentRule === run.rule,
  );
  const [earliest] = linked
    .flatMap((plan) =>
      runsOfRule(plan, day, day).map(({ ruleDay }) => ({
        rule: plan.rule,
        at: earliestStart(timetable, run, plan, ruleDay),
      })),
    )
    .sort((a, b) => a.at - b.at);
  if (earliest) return { kind: 'own', ...earliest };
  return { kind: 'unscheduled', reason: () => noRuleMatches(path, linked, run) };
}

function earliestStart(
  { root, path, zone }: Timetable,
  run: Occurrence,
  plan: RulePlan,
  ruleDay: Day,
): Instant {
  const { relative, minutes } = plan.rule.startTime;
  // With `jc` its base time can be later than the root's. That must not hold back a rule that
  // names no time, nor carry one that does beyond the 48 hours of the root's day.
  const latest =
    relative && minutes === 0
      ? run.at
      : wallClock(run.executionDay, calendarOf(root, path).baseTime + 2 * MINUTES_A_DAY - 1, zone);
  return instant(Math.min(wallClock(ruleDay, plan.minutes, zone), latest));
}

function expired(path: UnitPath, expiresOn: Day): Message {
  return {
    en: `${path} is past its expiry date ${formatDay(expiresOn)} (ed)`,
    ja: `${path} は有効期日 ${formatDay(expiresOn)} (ed) を過ぎています`,
  };
}

function noRuleMatches(path: UnitPath, linked: readonly RulePlan[], run: Occurrence): Message {
  if (linked.length === 0) {
    return {
      en: `no rule of ${path} is linked (ln) to rule ${run.rule} of the jobnet above it`,
      ja: `${path} には、上位ジョブネットのルール ${run.rule} に対応するルール (ln) がありません`,
    };
  }
  const date = formatDay(run.executionDay);
  const { en, ja } = joinReasons(linked.flatMap((plan) => whyNotOnDay(plan, run.executionDay)));
  return {
    en: `${path} is not scheduled on ${date}: ${en}`,
    ja: `${path} は ${date} に実行予定がありません。${ja}`,
  };
}
