import { addDays, type Day, formatDay, type Message } from '@yakan/core-model';
import { describeFate } from './fate-words.ts';
import { type NominalDate, nominalDates } from './nominal-dates.ts';
import { type Fate, fateOf, fatesAround, type RulePlan } from './rule-fates.ts';
import { FARTHEST_DAYS, searchHorizon } from './search-horizon.ts';

/** The fates that bear on an execution day: those that end on it, and those that fell on it and left. */
export function fatesOnDay(plan: RulePlan, day: Day): Fate[] {
  const ruleDay = addDays(day, -plan.daysToExecutionDay);
  const filedUnder = addDays(day, plan.daysToExecutionDay);
  const fates = filedUnder < day ? fatesAround(plan, filedUnder, day) : fatesAround(plan, day, filedUnder);
  const direct = fates.filter((fate) => touches(fate, ruleDay));
  // A run that is filed under a neighbouring day is what a reader of this date is looking for.
  return direct.length > 0 ? direct : fates.filter((fate) => touches(fate, day));
}

/** Why the rule gives no run on an execution day. */
export function whyNotOnDay(plan: RulePlan, day: Day): Message[] {
  const fates = fatesOnDay(plan, day);
  return fates.length > 0 ? fates.map((fate) => describeFate(plan, fate)) : [describeNearest(plan, day)];
}

/** The last nominal date up to a day, or failing any, the last month that lacked one. */
export function lastNominalDate(plan: RulePlan, day: Day): NominalDate | undefined {
  let dates: NominalDate[] = [];
  for (const span of [40, 4000, FARTHEST_DAYS]) {
    dates = [...nominalDates(plan, addDays(day, -span), day)];
    const found = dates.findLast((date) => typeof date === 'number');
    if (found !== undefined) return found;
  }
  return dates.at(-1);
}

function nextNominalDate(plan: RulePlan, day: Day): NominalDate | undefined {
  let missing: NominalDate | undefined;
  for (const date of nominalDates(plan, day, searchHorizon(plan, day))) {
    if (typeof date === 'number') return date;
    missing ??= date;
  }
  return missing;
}

function touches(fate: Fate, day: Day): boolean {
  if (fate.kind === 'missing') return fate.days.first <= day && day <= fate.days.last;
  return fate.nominal === day || ('ruleDay' in fate && fate.ruleDay === day);
}

function describeNearest(plan: RulePlan, day: Day): Message {
  const nearest = [lastNominalDate(plan, day), nextNominalDate(plan, addDays(day, 1))];
  const dates = nearest.filter((date) => typeof date === 'number').map(formatDay);
  const missing = nearest.find((date) => typeof date === 'object');
  if (dates.length === 0 && missing) return describeFate(plan, fateOf(plan, missing));

  const rule = plan.rule.number;
  const elsewhere = {
    en: `rule ${rule} does not fall on this day`,
    ja: `ルール ${rule} はこの日に該当しません`,
  };
  if (dates.length === 0) return elsewhere;
  const label = plan.cycle
    ? { en: dates.length === 1 ? 'its nearest date is' : 'its nearest dates are', ja: '最も近い予定日は' }
    : { en: 'it has no cycle (cy), and its only date is', ja: '処理サイクル (cy) がなく、唯一の予定日は' };
  return {
    en: `${elsewhere.en}; ${label.en} ${dates.join(' and ')}`,
    ja: `${elsewhere.ja}。${label.ja} ${dates.join(' と ')} です`,
  };
}
