import type { Schedule, ScheduleRule, StartDate } from '@yakan/core-model';
import { JOBNET_KEYS, RULE_KEYS } from '../keys/container-keys.ts';
import type { UnitValues } from '../keys/unit-values.ts';
import { DEFINITION_LIMITS } from '../limits.ts';
import { within } from '../values/value-syntax.ts';

export function buildSchedule(values: UnitValues): Schedule {
  const dates = values.entries(RULE_KEYS.sd);
  const isUndefined = dates.some(({ value }) => value === 'undefined');
  const numbers = dates
    .map(({ rule }) => rule)
    .filter((rule) => within(rule, 1, DEFINITION_LIMITS.scheduleRules));
  const rules = [...new Set(numbers.length > 0 ? numbers : [1])]
    .sort((a, b) => a - b)
    .flatMap((number) => {
      const startDate = values.get(RULE_KEYS.sd, number);
      return isUndefined || startDate === 'undefined' ? [] : [buildRule(values, number, startDate)];
    });
  return {
    rules,
    undefined: isUndefined,
    followsParent: values.get(JOBNET_KEYS.de) ?? dates.length === 0,
    expiresOn: values.get(JOBNET_KEYS.ed),
    exclusiveJobnet: values.get(JOBNET_KEYS.ejn),
    calendarGroup: values.get(JOBNET_KEYS.jc),
  };
}

function buildRule(values: UnitValues, number: number, startDate: StartDate): ScheduleRule {
  const daysFromStart = values.get(RULE_KEYS.cftd, number);
  const count = values.get(RULE_KEYS.wc, number);
  const until = values.get(RULE_KEYS.wt, number);
  return {
    number,
    startDate,
    startTime: values.get(RULE_KEYS.st, number),
    cycle: values.get(RULE_KEYS.cy, number),
    substitution: values.get(RULE_KEYS.sh, number),
    shiftDays: values.get(RULE_KEYS.shd, number),
    daysFromStart: daysFromStart === 'none' ? undefined : daysFromStart,
    startDeadline: values.get(RULE_KEYS.sy, number),
    endDeadline: values.get(RULE_KEYS.ey, number),
    parentRule: values.get(RULE_KEYS.ln, number) ?? number,
    startCondition: count === 'none' || until === 'none' ? undefined : { count, until },
  };
}
