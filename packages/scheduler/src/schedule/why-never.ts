import { type Day, formatDay, type Message, type UnitPath } from '@yakan/core-model';
import { describeFate, joinReasons, undefinedSchedule } from './fate-words.ts';
import { type Fate, fateOf, type RulePlan } from './rule-fates.ts';
import { lastNominalDate } from './rule-on-day.ts';
import { dateInMonth } from './start-date.ts';

/** A rule that was searched in vain, with the telling one of the fates met on the way, if any was. */
export interface RuleFailure {
  readonly plan: RulePlan;
  readonly fate: Fate | undefined;
}

export function whyNever(path: UnitPath, failures: readonly RuleFailure[], today: Day): Message {
  const calendar = failures[0]?.plan.calendar;
  if (!calendar) return undefinedSchedule(path);
  const reasons = failures.map((failure) => describeFailure(failure, today));
  if (!calendar.openDays.hasAnyFrom(today)) {
    reasons.unshift({
      en: `the calendar of ${path} has no open day from ${formatDay(today)} on`,
      ja: `${path} のカレンダーには ${formatDay(today)} 以降の運用日がありません`,
    });
  }
  return joinReasons(reasons);
}

function describeFailure({ plan, fate: met }: RuleFailure, today: Day): Message {
  const fate = met ?? lastFate(plan, today);
  const rule = plan.rule.number;
  if (!fate)
    return { en: `rule ${rule} has no date left`, ja: `ルール ${rule} には今後の予定日がありません` };

  const story = describeFate(plan, fate, { en: 'that time has passed', ja: 'その時刻は過ぎています' });
  if (fate.kind === 'expired') return story;
  return plan.cycle
    ? { en: `${story.en}, and no later date of it runs`, ja: `${story.ja}。以降にも実行できる日はありません` }
    : {
        en: `${story.en}, and it has no cycle (cy)`,
        ja: `${story.ja}。処理サイクル (cy) の指定もありません`,
      };
}

function lastFate(plan: RulePlan, today: Day): Fate | undefined {
  const nominal = plan.cycle
    ? lastNominalDate(plan, today)
    : dateInMonth(plan.start.form, plan.start.month, plan.calendar);
  return nominal === undefined ? undefined : fateOf(plan, nominal);
}
