import {
  addDays,
  addMonths,
  type BaseDay,
  type ClockMinutes,
  type Day,
  daysOfMonth,
  type DayState,
  findUnit,
  type GroupCalendar,
  isJobnet,
  type JobGroup,
  lineage,
  type Month,
  monthHolding,
  monthOf,
  parentPath,
  type Period,
  resolvePath,
  ROOT_PATH,
  unitNotFound,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { nthWeekday } from './nth-weekday.ts';
import { type DayDecision, decideDay, OpenDays, type PlacedCalendar } from './open-days.ts';
import { businessMonthBetween, monthsFromBaseDayToName, unlessMissing } from './schedule-choices.ts';

/** A job group's calendar together with all that it inherits. */
export class BusinessCalendar {
  readonly baseTime: ClockMinutes;
  readonly baseDay: BaseDay;
  readonly baseMonth: 'this' | 'next';
  readonly openDays: OpenDays;

  /** `layers` runs from the nearest group up to `/`. */
  constructor(readonly layers: readonly PlacedCalendar[]) {
    const inherited = <Key extends keyof GroupCalendar>(key: Key): GroupCalendar[Key] | undefined =>
      layers.find(({ calendar }) => calendar[key] !== undefined)?.calendar[key];
    this.baseTime = inherited('baseTime') ?? 0;
    this.baseDay = inherited('baseDay') ?? { kind: 'day', day: 1 };
    this.baseMonth = inherited('baseMonth') ?? 'this';
    this.openDays = new OpenDays(layers);
  }

  /** The calendar of a group directly below this one's. */
  below(group: UnitPath, calendar: GroupCalendar): BusinessCalendar {
    const { dates, weekdays, baseDay, baseMonth, baseTime } = calendar;
    const silent =
      dates.size + Object.keys(weekdays).length === 0 && (baseDay ?? baseMonth ?? baseTime) === undefined;
    return silent ? this : new BusinessCalendar([{ group, calendar }, ...this.layers]);
  }

  isOpen(day: Day): boolean {
    return this.openDays.has(day);
  }

  /** The state of the day, with the group and the entry that decided it. */
  decide(day: Day): DayDecision {
    return decideDay(this.layers, day);
  }

  /** The `nth` day in that state, counting from `from` to `to` in either direction, both included. */
  nthDay(state: DayState, nth: number, from: Day, to: Day): Day | undefined {
    const step = to < from ? -1 : 1;
    let left = nth;
    for (let day = from; day !== to + step; day = addDays(day, step)) {
      if (this.isOpen(day) === (state === 'open') && --left === 0) return day;
    }
    return undefined;
  }

  /** Nothing when the month lacks the base day, such as a 31st or a fifth Monday. */
  businessMonth(year: number, month: number): Period | undefined {
    return this.daysOfBusinessMonth(monthOf(year, month));
  }

  daysOfBusinessMonth(name: Month): Period | undefined {
    const start = addMonths(name, -monthsFromBaseDayToName(this.baseMonth));
    const first = this.baseDayIn(start);
    if (first === undefined) return undefined;
    for (let month = addMonths(start, 1); ; month++) {
      const next = this.baseDayIn(month);
      if (next !== undefined) return businessMonthBetween(first, next);
    }
  }

  businessMonthHolding(day: Day): Month {
    let start = monthHolding(day);
    while ((this.baseDayIn(start) ?? Infinity) > day) start--;
    return addMonths(start, monthsFromBaseDayToName(this.baseMonth));
  }

  private baseDayIn(month: Month): Day | undefined {
    const days = daysOfMonth(month);
    return this.baseDay.kind === 'day'
      ? unlessMissing(addDays(days.first, this.baseDay.day - 1), days)
      : nthWeekday(days, this.baseDay.weekday, this.baseDay.nth);
  }
}

// Units never change and every edit makes a new root, so an answer lives as long as its root.
const calendarsByRoot = new WeakMap<JobGroup, Map<UnitPath, BusinessCalendar>>();

/** The calendar in force for a job group, a jobnet or a job. */
export function calendarOf(root: JobGroup, path: UnitPath): BusinessCalendar {
  let calendars = calendarsByRoot.get(root);
  if (!calendars) {
    calendars = new Map();
    calendarsByRoot.set(root, calendars);
  }
  let calendar = calendars.get(path);
  if (!calendar) {
    calendar = resolveCalendar(root, path);
    calendars.set(path, calendar);
  }
  return calendar;
}

function resolveCalendar(root: JobGroup, path: UnitPath): BusinessCalendar {
  const [parent, own] = lineage(root, path)?.slice(-2) ?? [];
  if (!parent) throw unitNotFound(path);
  if (!own) return new BusinessCalendar([{ group: ROOT_PATH, calendar: root.calendar }]);

  const { unit } = own;
  if (unit.kind === 'job-group') return calendarOf(root, parent.path).below(own.path, unit.calendar);
  if (isJobnet(unit) && unit.schedule.calendarGroup !== undefined) {
    const followsParent = isJobnet(parent.unit) && unit.schedule.followsParent;
    if (!followsParent) return namedCalendar(root, own.path, unit.schedule.calendarGroup);
  }
  return calendarOf(root, parent.path);
}

function namedCalendar(root: JobGroup, jobnet: UnitPath, name: string): BusinessCalendar {
  const group = resolvePath(name);
  if (findUnit(root, group)?.kind === 'job-group') return calendarOf(root, group);
  throw new YakanError(
    'bad-definition',
    {
      en: `The jobnet ${jobnet} takes its calendar from ${name} (jc), but there is no such job group.`,
      ja: `ジョブネット ${jobnet} がカレンダーを参照するジョブグループ ${name} (jc) は存在しません。`,
    },
    {
      en: `Define that job group, or remove jc to use the calendar of ${parentPath(jobnet)}.`,
      ja: `そのジョブグループを定義するか、jc を削除して ${parentPath(jobnet)} のカレンダーを使用してください。`,
    },
  );
}
