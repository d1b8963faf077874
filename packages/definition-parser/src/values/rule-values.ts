import type { Cycle, DaysFromStart, Deadline, MonitoringEnd, StartTime } from '@yakan/core-model';
import { clockTime } from './time-values.ts';
import { choice, either, integer, matchValue, refine, type KeySyntax, within } from './value-syntax.ts';

const TWO_DAY_TIME = clockTime(47);
export const TWO_DAYS_OF_MINUTES = integer(1, 2879);

/** The value of a per-rule key: `shd=5` is rule 1 with five days, and `shd=5,2` is rule 5 with two. */
export function splitRuleNumber(value: string): { readonly rule: number; readonly value: string } {
  const prefix = /^(\d+)\s*,\s*/.exec(value);
  return prefix ? { rule: Number(prefix[1]), value: value.slice(prefix[0].length) } : { rule: 1, value };
}

export const START_TIME: KeySyntax<StartTime> = {
  ...TWO_DAY_TIME,
  expected: { en: `[+]${TWO_DAY_TIME.expected.en}`, ja: `[+]${TWO_DAY_TIME.expected.ja}` },
  parse: (value) => {
    const minutes = TWO_DAY_TIME.parse(value.replace(/^\+/, ''));
    return minutes === undefined ? undefined : { relative: value.startsWith('+'), minutes };
  },
};

const DEADLINE_ORIGIN = choice({ M: 'root', U: 'parent', C: 'self' });

export const DEADLINE: KeySyntax<Deadline> = either<Deadline, Deadline>(
  refine(TWO_DAY_TIME, (minutes) => ({ from: 'midnight', minutes })),
  {
    expected: { en: 'M, U or C and 1 to 2879 minutes', ja: 'M、U、C に続けて 1～2879 分' },
    example: 'M30',
    parse: (value) => {
      const from = DEADLINE_ORIGIN.parse(value.charAt(0));
      const minutes = TWO_DAYS_OF_MINUTES.parse(value.slice(1));
      return from && minutes !== undefined ? { from, minutes } : undefined;
    },
  },
);

const CYCLE_UNIT = choice({ y: ['year', 9], m: ['month', 12], w: ['week', 5], d: ['day', 31] });

export const CYCLE: KeySyntax<Cycle> = {
  expected: {
    en: '(1-9,y), (1-12,m), (1-5,w) or (1-31,d), with the parentheses',
    ja: '(1-9,y)、(1-12,m)、(1-5,w)、(1-31,d) のどれか (括弧が必要)',
  },
  example: '(1,w)',
  code: 'bad-cycle',
  parse: (value) => {
    const [every = '', letter = ''] = matchValue(/^\((\d+),(\w)\)$/, value) ?? [];
    const unit = CYCLE_UNIT.parse(letter);
    return unit && within(+every, 1, unit[1]) ? { every: +every, unit: unit[0] } : undefined;
  },
};

const OFFSET = choice<Pick<DaysFromStart, 'direction' | 'counting'>>({
  be: { direction: 'before', counting: 'open' },
  af: { direction: 'after', counting: 'open' },
  db: { direction: 'before', counting: 'all' },
  da: { direction: 'after', counting: 'all' },
});

export const DAYS_FROM_START: KeySyntax<DaysFromStart | 'none'> = {
  expected: {
    en: 'no, or be|af|db|da[,days[,limit]] with numbers 1 to 31 (default 1 and 10)',
    ja: 'no、または be|af|db|da[,日数[,猶予日数]] (1～31、省略時は 1 と 10)',
  },
  example: 'be,3,10',
  parse: (value) => {
    const [name = '', days = '1', limit = '10'] = matchValue(/^(\w\w)(?:,(\d+)?(?:,(\d+))?)?$/, value) ?? [];
    if (name === 'no') return 'none';
    const offset = OFFSET.parse(name);
    return offset && within(+days, 1, 31) && within(+limit, 1, 31)
      ? { ...offset, days: +days, limit: +limit }
      : undefined;
  },
};

export const MONITORING_COUNT = either(choice({ no: 'none', un: 'unlimited' }), integer(1, 999));

export const MONITORING_END: KeySyntax<MonitoringEnd | 'none'> = either(
  choice<MonitoringEnd | 'none'>({ no: 'none', un: { kind: 'unlimited' } }),
  either<MonitoringEnd, MonitoringEnd>(
    refine(TWO_DAY_TIME, (minutes) => ({ kind: 'time-of-day', minutes })),
    refine(TWO_DAYS_OF_MINUTES, (minutes) => ({ kind: 'minutes', minutes })),
  ),
);
