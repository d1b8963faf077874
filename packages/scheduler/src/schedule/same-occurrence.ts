import { countedMonthHolding } from './start-date.ts';
import { cycleLength } from './nominal-dates.ts';
import type { RulePlan, RunningFate } from './rule-fates.ts';
import type { Occurrence } from './timetable.ts';

type Timed = Pick<Occurrence, 'at' | 'rule'>;

/** A calendar moves "the last open day" about within its month. Any other date is only shifted from where it fell. */
export function originOf({ start: { form }, cycle, calendar }: RulePlan, { nominal }: RunningFate): string {
  if (form.counting === 'absolute' || (cycle && cycleLength(cycle).of === 'days')) return String(nominal);
  const month = countedMonthHolding(nominal, form.counting, calendar);
  const nth =
    form.kind === 'weekday'
      ? `${form.weekday}:${form.nth}`
      : form.kind === 'day'
        ? form.day
        : form.daysBefore;
  return `${month} ${form.counting} ${form.kind} ${nth}`;
}

/**
 * Pairs the occurrences that the rules give for a day with those that the day was known to have.
 * Where the same rules have other times, the numbers decide. Otherwise rules may have been renumbered, so
 * an unchanged time comes first, then an unchanged number, and then the nearest time.
 */
export function pairOccurrences<Known extends Timed>(
  known: readonly Known[],
  given: readonly Occurrence[],
): Map<Occurrence, Known> {
  const isSame = (key: keyof Timed): boolean => {
    const [before, after] = [known, given].map((all) =>
      all
        .map((each) => each[key])
        .sort()
        .join(),
    );
    return before === after;
  };
  const keys = isSame('rule') && !isSame('at') ? (['rule'] as const) : (['at', 'rule', undefined] as const);

  const pairs = new Map<Occurrence, Known>();
  const unpaired = new Set(known);
  for (const key of keys) {
    const candidates = given
      .filter((now) => !pairs.has(now))
      .flatMap((now) =>
        [...unpaired]
          .filter((then) => key === undefined || then[key] === now[key])
          .map((then) => ({ now, then, apart: Math.abs(now.at - then.at) })),
      );
    for (const { now, then } of candidates.sort((a, b) => a.apart - b.apart))
      if (!pairs.has(now) && unpaired.delete(then)) pairs.set(now, then);
  }
  return pairs;
}
