import fc from 'fast-check';
import { group, jobnet } from './timetable.fixture.ts';

/** Schedules as plain data, with days counted from 1970. The product sees only their text. */
export const NAMES = ['su', 'mo', 'tu', 'we', 'th', 'fr', 'sa'];
export const FIRST = Date.UTC(2027, 6, 1) / 86_400_000;
export const LAST = FIRST + 365;

const between = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));
const maybe = <T>(value: fc.Arbitrary<T>, oneIn = 2) =>
  fc.tuple(between(1, oneIn), value).map(([roll, chosen]) => (roll === 1 ? chosen : undefined));
const mostlySmall = (max: number) => fc.oneof(between(1, 3), between(1, max));
const someDay = between(FIRST - 200, LAST + 40);
const state = fc.constantFrom('op', 'cl');

const calendar = fc.record({
  weekdays: fc.array(maybe(state), { minLength: 7, maxLength: 7 }),
  closure: maybe(fc.tuple(someDay, between(2, 40))),
  dates: fc.array(fc.tuple(someDay, state), { maxLength: 40, size: 'max' }),
  sdd: maybe(fc.oneof(between(1, 31), between(28, 31), fc.tuple(between(0, 6), between(1, 5)))),
  md: maybe(fc.constantFrom('th', 'ne')),
  stt: maybe(between(0, 47).map((half) => half * 30)),
});

const rule = fc.record({
  form: fc.constantFrom('day', 'day', 'end', 'end', 'weekday', 'weekday', 'en'),
  prefix: fc.constantFrom('', '+', '*', '@'),
  count: fc.oneof(mostlySmall(35), between(28, 31)),
  weekday: between(0, 6),
  nth: fc.constantFrom(undefined, 1, 2, 3, 4, 5, 'b'),
  month: maybe(between(1, 12)),
  year: fc.constantFrom(undefined, 2026, 2027, 2028),
  relative: fc.boolean(),
  st: fc.oneof(fc.constantFrom(0, 60, 120, 150, 1440, 1500, 2879), between(0, 2879)),
  cy: fc.oneof(
    fc.constant(undefined),
    ...(
      [
        ['d', 3],
        ['d', 31],
        ['w', 5],
        ['m', 1],
        ['m', 12],
        ['y', 2],
      ] as const
    ).map(([unit, max]) =>
      fc.tuple(
        mostlySmall(max).map((every) => Math.min(every, max)),
        fc.constant(unit),
      ),
    ),
  ),
  sh: fc.constantFrom(undefined, 'be', 'af', 'ca', 'no'),
  shd: maybe(mostlySmall(31)),
  cftd: maybe(fc.tuple(fc.constantFrom('be', 'af', 'db', 'da'), mostlySmall(31), between(1, 31))),
});

const net = fc.record({ rules: fc.array(rule, { minLength: 1, maxLength: 3 }), ed: maybe(someDay, 4) });

export const randomSchedule = fc.record({
  upper: calendar,
  lower: calendar,
  net,
  other: maybe(net, 3),
  registeredOn: between(FIRST - 200, FIRST + 100),
  hours: fc.constantFrom(24, 48),
});

type Value<A> = A extends fc.Arbitrary<infer T> ? T : never;
export type RandomSchedule = Value<typeof randomSchedule>;
export type RandomCalendar = Value<typeof calendar>;
export type RandomNet = Value<typeof net>;
export type RandomRule = Value<typeof rule>;

export function datedEntries({ closure, dates }: RandomCalendar) {
  const closed = Array.from(
    { length: closure?.[1] ?? 0 },
    (_, index) => [closure![0] + index, 'cl'] as const,
  );
  return new Map<number, string>([...closed, ...dates]);
}

/** An absolute day must exist in the month that is named with it. */
export function countOf({ prefix, count, month }: RandomRule) {
  return prefix ? count : Math.min(count, month ? new Date(Date.UTC(2027, month, 0)).getUTCDate() : 31);
}

/** `*` and `@` cannot be put on a weekday. */
export function prefixOf({ form, prefix }: RandomRule) {
  if (form === 'en') return '';
  return form === 'weekday' && prefix ? '+' : prefix;
}

const date = (day: number) => new Date(day * 86_400_000).toISOString().slice(0, 10).replaceAll('-', '/');
const time = (minutes: number) => `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}`;
const key = (name: string, value: unknown, number = '') =>
  value === undefined ? '' : `${name}=${number}${value};`;

function calendarText(entries: RandomCalendar) {
  const { weekdays, sdd, md, stt } = entries;
  return [
    ...weekdays.map((entry, weekday) => (entry ? `${entry}=${NAMES[weekday]};` : '')),
    ...[...datedEntries(entries)].map(([day, entry]) => `${entry}=${date(day)};`),
    key('sdd', Array.isArray(sdd) ? `${NAMES[sdd[0]]}:${sdd[1]}` : sdd),
    key('md', md),
    key('stt', stt === undefined ? undefined : time(stt)),
  ].join('');
}

function startDateText(each: RandomRule) {
  const { form, year, month, weekday, nth } = each;
  if (form === 'en') return 'en';
  const forms = {
    day: countOf(each),
    end: `b-${countOf(each) - 1}`,
    weekday: NAMES[weekday] + (nth ? `:${nth}` : ''),
  };
  return `${month && year ? `${year}/` : ''}${month ? `${month}/` : ''}${prefixOf(each)}${forms[form]}`;
}

function netText({ rules, ed }: RandomNet) {
  const lines = rules.map((each, index) =>
    Object.entries({
      sd: startDateText(each),
      st: (each.relative ? '+' : '') + time(each.st),
      cy: each.cy && `(${each.cy})`,
      sh: each.sh,
      shd: each.shd,
      cftd: each.cftd?.slice(0, each.cftd[0].startsWith('d') ? 2 : 3),
    }).map(([name, value]) => key(name, value, `${index + 1},`)),
  );
  return lines.flat().join('') + key('ed', ed && date(ed));
}

/** Defines /upper/lower/net. */
export function definitionText({ upper, lower, net: own, other }: RandomSchedule) {
  const jobnets = other
    ? jobnet('net', `${netText(own)} ejn=other;`) + jobnet('other', `${netText(other)} ejn=net;`)
    : jobnet('net', netText(own));
  return group('upper', calendarText(upper) + group('lower', calendarText(lower) + jobnets));
}
