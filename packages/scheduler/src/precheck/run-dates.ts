import {
  addDays,
  addMonths,
  daysOfMonth,
  formatDay,
  type JobGroup,
  type Message,
  monthHolding,
  type Period,
  rootJobnetPath,
  type ScheduleRule,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { calendarOf } from '../calendar/business-calendar.ts';
import { businessDayStart } from '../calendar/business-day.ts';
import { calendarsRunningOut } from '../calendar/calendar-horizon.ts';
import { startConditionOf } from '../engine/events/start-condition.ts';
import { usableCalendar } from '../engine/registration/timetable.ts';
import { scheduledJobnets, type Start, startFinder } from '../preview/date-changes.ts';
import { dateInputs } from '../schedule/date-inputs.ts';
import { nextOccurrence, type Timetable } from '../schedule/occurrences.ts';
import { requireJobnet } from '../schedule/rule-plans.ts';

/** What a jobnet's dates rest on, besides its rules. */
export interface DateCaveat {
  readonly code:
    /** A rule counts open days or moves a run, and no day is closed. */
    | 'missing-calendar'
    /** A closed day would cancel a run, and no day is closed. */
    | 'no-closed-days'
    | 'no-holidays'
    | 'calendar-runs-out'
    | 'registration-day'
    | 'start-condition'
    | 'never-due';
  readonly message: Message;
  /** The job group whose calendar is meant. */
  readonly group?: UnitPath;
}

export interface RunDates {
  readonly path: UnitPath;
  /** Its root jobnet has a rule in force. */
  readonly isScheduled: boolean;
  /** Jobnets with the same rules and calendars share one array. Absent if the rules cannot be worked out. */
  readonly starts?: readonly Start[];
  readonly caveats: readonly DateCaveat[];
}

type Terms = Pick<Timetable, 'root' | 'zone' | 'hours'> & { readonly period: Period };

/** A root jobnet with none of these is one that an operator or a script starts. */
const RULE_KEYS = new Set(['sd', 'st', 'cy']);

const BY_REGISTRATION_DAY: DateCaveat = {
  code: 'registration-day',
  message: {
    en: 'The dates depend on the day of registration, which sd leaves open. These are for a registration on the first day.',
    ja: 'sd で省略された部分が実行登録日で補われるため、登録する日によって実行日が変わります。期間の初日に登録した場合の日付です。',
  },
};

const BY_EVENTS: DateCaveat = {
  code: 'start-condition',
  message: {
    en: 'It has a start condition: monitoring begins at these times, and runs follow events.',
    ja: '起動条件があるため、この日時に監視を開始し、イベントの発生に応じて実行します。',
  },
};

/** The dates of each root jobnet, and of each nested one with rules of its own, if registered on the first day. */
export function runDates(terms: Terms, isWanted: (path: UnitPath) => boolean): RunDates[] {
  const { root, period } = terms;
  const startsOf = startFinder(terms);
  // Between them, these put every cycle of days, weeks, months or years out of step.
  const earlier = [
    addDays(period.first, -1),
    addDays(period.first, -366),
    daysOfMonth(addMonths(monthHolding(period.first), -13)).first,
  ].map((day) => startFinder({ ...terms, registeredOn: () => day }));
  const runningOut = new Map(
    calendarsRunningOut(root, period.first, period.last - period.first - 1).map(({ group, message }) => [
      group,
      { code: 'calendar-runs-out', group, message } as const,
    ]),
  );

  const known = new Map<string, { readonly starts?: readonly Start[]; readonly drifts: boolean }>();
  return scheduledJobnets(root)
    .filter(isWanted)
    .map((path) => {
      const { unit } = requireJobnet(root, path);
      const { rules } = unit.schedule;
      const top = requireJobnet(root, rootJobnetPath(root, path) ?? path);
      const isRoot = top.path === path;
      const isScheduled =
        !top.unit.schedule.undefined && top.unit.source.parameters.some(({ key }) => RULE_KEYS.has(key));
      if (!isScheduled) return { path, isScheduled, starts: [], caveats: [] };

      const key = [...dateInputs(root, path).values()].join('\n');
      let found = known.get(key);
      if (!found) {
        const starts = startsOf(root, path);
        const isOpen = rules.some(({ startDate }) => !('year' in startDate) || startDate.year === undefined);
        found =
          starts instanceof YakanError
            ? { drifts: false }
            : { starts, drifts: isOpen && earlier.some((other) => !areSame(starts, other(root, path))) };
        known.set(key, found);
      }
      const { starts, drifts } = found;
      if (!starts) return { path, isScheduled, caveats: [] };
      const monitors = startConditionOf(unit)?.children.length && rules.some((rule) => rule.startCondition);
      const caveats = [
        ...(starts.length === 0 ? neverDue(terms, path, isRoot) : []),
        ...calendarCaveats(root, path, rules, runningOut),
        ...(drifts ? [BY_REGISTRATION_DAY] : []),
        ...(monitors ? [BY_EVENTS] : []),
      ];
      return { path, isScheduled, starts, caveats };
    });
}

function areSame(starts: readonly Start[], others: readonly Start[] | YakanError): boolean {
  if (others instanceof YakanError || starts.length !== others.length) return false;
  return starts.every(({ at }, index) => others[index]?.at === at);
}

function neverDue(terms: Terms, path: UnitPath, isRoot: boolean): DateCaveat[] {
  const { root, zone, period } = terms;
  if (!isRoot) {
    const [first, last] = [formatDay(period.first), formatDay(period.last)];
    const message = {
      en: `It has no run from ${first} to ${last}: its schedule gives no day on which its parent runs.`,
      ja: `${first}～${last} に実行日がありません。上位ジョブネットの実行日と一致する日がありません。`,
    };
    return [{ code: 'never-due', message }];
  }
  const from = businessDayStart(calendarOf(root, path), period.first, zone);
  const next = nextOccurrence({ ...terms, path, registeredOn: period.first }, from);
  if (next.kind === 'found') {
    const day = formatDay(next.occurrence.executionDay);
    const message = {
      en: `It has no run in the year. Its next is on ${day}.`,
      ja: `この 1 年に実行日がありません。次の実行日は ${day} です。`,
    };
    return [{ code: 'never-due', message }];
  }
  const { en, ja } = next.reason;
  return [
    { code: 'never-due', message: { en: `It never falls due: ${en}`, ja: `実行日がありません: ${ja}` } },
  ];
}

function calendarCaveats(
  root: JobGroup,
  path: UnitPath,
  rules: readonly ScheduleRule[],
  runningOut: ReadonlyMap<UnitPath, DateCaveat>,
): DateCaveat[] {
  const isCounted = rules.some(goesByOpenDays);
  if (!isCounted && rules.every(({ substitution }) => substitution === 'run-anyway')) return [];
  const layers = usableCalendar({ definitions: root }, path)?.layers ?? [];
  if (layers.some(({ calendar }) => calendar.dates.size > 0))
    return layers.flatMap(({ group }) => runningOut.get(group) ?? []);
  const group = layers.find(({ calendar }) => Object.values(calendar.weekdays).includes('closed'))?.group;
  if (group !== undefined) {
    const message = {
      en: `The calendar of ${group} has weekdays only, so public holidays count as open days.`,
      ja: `${group} のカレンダーは曜日の指定だけのため、祝日も運用日として扱われます。`,
    };
    return [{ code: 'no-holidays', group, message }];
  }
  const message = {
    en: 'No job group above it closes a day, so every day counts as open. If JP1 has closed days on / or on a group that is not here, these dates are wrong.',
    ja: '上位のジョブグループに休業日がないため、毎日を運用日として扱います。JP1 で / や、ここにないグループに休業日がある場合、この日付は正しくありません。',
  };
  return [{ code: isCounted ? 'missing-calendar' : 'no-closed-days', group: '/', message }];
}

function goesByOpenDays({ startDate, substitution, daysFromStart }: ScheduleRule): boolean {
  const counting = 'counting' in startDate ? startDate.counting : undefined;
  return (
    counting === 'open' ||
    counting === 'closed' ||
    substitution === 'before' ||
    substitution === 'after' ||
    daysFromStart?.counting === 'open'
  );
}
