/**
 * The rules read the slow way, sharing no code with the product: list every day, sort the days into
 * months, and walk each series from its first date. Instants are for a zone nine hours ahead of UTC.
 */
import {
  countOf,
  datedEntries,
  FIRST,
  LAST,
  prefixOf,
  type RandomNet,
  type RandomRule,
  type RandomSchedule,
} from './random-schedule.fixture.ts';

const ALL_DAYS = Array.from({ length: 1500 }, (_, index) => {
  const date = new Date(Date.UTC(2025, 5, 1 + index));
  const month = date.getUTCFullYear() * 12 + date.getUTCMonth();
  return { day: date.getTime() / 86_400_000, month, date: date.getUTCDate(), weekday: date.getUTCDay() };
});
type Entry = (typeof ALL_DAYS)[number];
const entryOf = (day: number) => ALL_DAYS[day - ALL_DAYS[0]!.day]!;

function readCalendar({ upper, lower }: RandomSchedule) {
  const [lowerDates, upperDates] = [datedEntries(lower), datedEntries(upper)];
  const isOpen = (day: number) => {
    const { weekday } = entryOf(day);
    return (
      (lowerDates.get(day) ?? lower.weekdays[weekday] ?? upperDates.get(day) ?? upper.weekdays[weekday]) !==
      'cl'
    );
  };

  const sdd = lower.sdd ?? upper.sdd ?? 1;
  const businessMonths = new Map<number, number>();
  let current = -1;
  for (const { day, month, date, weekday } of ALL_DAYS) {
    const isBaseDay = Array.isArray(sdd)
      ? weekday === sdd[0] && Math.ceil(date / 7) === sdd[1]
      : date === sdd;
    if (isBaseDay) current = month + ((lower.md ?? upper.md) === 'ne' ? 1 : 0);
    businessMonths.set(day, current);
  }
  return { isOpen, businessMonths, baseTime: lower.stt ?? upper.stt ?? 0 };
}
type Calendar = ReturnType<typeof readCalendar>;

function nominalDays(rule: RandomRule, { isOpen, businessMonths }: Calendar, registeredOn: number): number[] {
  const prefix = prefixOf(rule);
  const monthOf = (entry: Entry) => (prefix ? businessMonths.get(entry.day)! : entry.month);
  const counted = ALL_DAYS.filter(({ day }) =>
    prefix === '*' ? isOpen(day) : prefix === '@' ? !isOpen(day) : true,
  );
  const candidates = counted.filter(({ weekday }) => rule.form !== 'weekday' || weekday === rule.weekday);
  const inMonth = (month: number) => candidates.filter((entry) => monthOf(entry) === month);

  // The month of the first date, and its place among that month's candidates, negative from the end.
  const registered = entryOf(registeredOn);
  let month = rule.month
    ? (rule.year ?? Math.floor(registered.month / 12)) * 12 + rule.month - 1
    : monthOf(registered);
  let place = rule.form === 'end' ? -countOf(rule) : countOf(rule) - 1;
  if (rule.form === 'weekday') place = rule.nth === 'b' ? -1 : (rule.nth ?? 1) - 1;
  if (rule.form === 'en' || (rule.form === 'weekday' && !rule.month && !rule.nth)) {
    const first = candidates.find(({ day }) => day >= registeredOn)!;
    month = monthOf(first);
    place = inMonth(month).indexOf(first);
  }

  const [every, unit] = rule.cy ?? [Infinity, 'm'];
  const monthStep = { d: 1, w: 1, m: every, y: 12 * every }[unit];
  const monthly: Entry[] = [];
  for (; month <= entryOf(LAST).month + 6; month += monthStep) {
    const found = inMonth(month).at(place);
    if (found) monthly.push(found);
  }
  const dayStep = unit === 'w' ? 7 * every : every;
  const series =
    unit === 'm' || unit === 'y'
      ? monthly
      : counted
          .filter(({ day }) => monthly[0] && day >= monthly[0].day)
          .filter((_, index) => index % dayStep === 0);
  return series.map(({ day }) => day).filter((day) => day > FIRST - 80 && day < LAST + 80);
}

function openDay({ isOpen }: Calendar, from: number, way: string, count: number, limit: number) {
  const ahead = Array.from({ length: limit }, (_, index) => from + (way === 'be' ? -1 : 1) * (index + 1));
  return ahead.filter(isOpen)[count - 1];
}

function runsOf({ rules, ed = Infinity }: RandomNet, schedule: RandomSchedule, calendar: Calendar) {
  return rules.flatMap((rule, index) =>
    nominalDays(rule, calendar, schedule.registeredOn).flatMap((nominal) => {
      let day: number | undefined = nominal;
      if (!calendar.isOpen(nominal) && rule.sh !== 'no') {
        day =
          rule.sh === 'be' || rule.sh === 'af'
            ? openDay(calendar, nominal, rule.sh, 1, rule.shd ?? 2)
            : undefined;
      }
      const shifted = day !== nominal;
      if (day !== undefined && rule.cftd) {
        const [way, count, limit] = rule.cftd;
        if (way === 'da') day += count;
        else if (way === 'db') day -= count;
        else day = openDay(calendar, day, way, count, limit);
      }
      if (day === undefined) return [];

      const minute = day * 1440 + rule.st + (rule.relative ? calendar.baseTime : 0);
      const businessDay = Math.floor((minute - calendar.baseTime) / 1440);
      if (day > ed && businessDay > ed) return [];
      const executionDay = schedule.hours === 48 && businessDay > day ? day : businessDay;
      return [{ executionDay, ruleDay: day, at: (minute - 9 * 60) * 60_000, rule: index + 1, shifted }];
    }),
  );
}

/** The runs whose execution day is from FIRST to LAST. */
export function naiveOccurrences(schedule: RandomSchedule) {
  const calendar = readCalendar(schedule);
  const taken = schedule.other
    ? runsOf(schedule.other, schedule, calendar).map((run) => run.executionDay)
    : [];
  const byInstant = new Map<number, ReturnType<typeof runsOf>[number]>();
  for (const run of runsOf(schedule.net, schedule, calendar)) {
    const known = byInstant.get(run.at);
    if (taken.includes(run.executionDay)) continue;
    if (!known || (known.rule === run.rule && !run.shifted)) byInstant.set(run.at, run);
  }
  return [...byInstant.values()]
    .filter((run) => run.executionDay >= FIRST && run.executionDay <= LAST)
    .sort((a, b) => a.at - b.at);
}
