import { addDays, type Day, formatDay, type Message } from '@yakan/core-model';
import { describeFate, undefinedSchedule } from './fate-words.ts';
import { MERGE_DAYS, occurrenceOf, occurrencesBetween } from './occurrences.ts';
import { fatesOnDay, whyNotOnDay } from './rule-on-day.ts';
import { exclusiveJobnetOf, requireJobnet, rootPlans } from './rule-plans.ts';
import type { Occurrence, Timetable } from './timetable.ts';

export interface DayExplanation {
  readonly runs: Occurrence[];
  /** Clauses without a full stop, in order of rule. */
  readonly reasons: Message[];
}

/** Why a root jobnet does or does not run on an execution day. */
export function explainDay(timetable: Timetable, day: Day): DayExplanation {
  const plans = rootPlans(timetable);
  if (plans.length === 0) return { runs: [], reasons: [undefinedSchedule(timetable.path)] };

  const nearby = occurrencesBetween(timetable, addDays(day, -MERGE_DAYS), addDays(day, MERGE_DAYS));
  const reasons = plans.flatMap((plan) => {
    const fates = fatesOnDay(plan, day);
    if (fates.length === 0) return whyNotOnDay(plan, day);
    return fates.map((fate) => {
      const own = fate.kind === 'runs' ? occurrenceOf(plan, fate, timetable.zone) : undefined;
      const kept = nearby.find((run) => run.at === own?.at);
      const merged = own && kept && (kept.rule !== own.rule || kept.shifted !== own.shifted);
      return describeFate(plan, fate, merged ? mergedInto(kept) : undefined);
    });
  });
  return {
    runs: nearby.filter((run) => run.executionDay === day),
    reasons: [...reasons, ...danglingExclusion(timetable)],
  };
}

function mergedInto({ rule, executionDay }: Occurrence): Message {
  const date = formatDay(executionDay);
  return {
    en: `is merged with the run that rule ${rule} has at the same time (execution day ${date})`,
    ja: `同じ時刻のルール ${rule} の実行予定 (実行日 ${date}) にまとめられます`,
  };
}

function danglingExclusion({ root, path }: Timetable): Message[] {
  const jobnet = requireJobnet(root, path);
  const name = jobnet.unit.schedule.exclusiveJobnet;
  if (name === undefined || exclusiveJobnetOf(root, jobnet)) return [];
  return [
    {
      en: `ejn excludes no day, because there is no jobnet ${name} beside ${path}`,
      ja: `${path} と同じ階層にジョブネット ${name} がないため、排他スケジュール (ejn) は働きません`,
    },
  ];
}
