import {
  addMinutes,
  calendarDayOf,
  type Day,
  DAY_MS,
  formatClockMinutes,
  formatDay,
  type Instant,
  type Message,
  MINUTE_MS,
  MINUTES_A_DAY,
  type UnitPath,
  wallTimeAt,
  YakanError,
} from '@yakan/core-model';
import type { StartChange } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { thisMinute, timeWords } from '../registration/notes.ts';
import { businessDayAt, givenStart, zoneOf } from '../registration/timetable.ts';

type Destination = Extract<StartChange, { kind: 'move' }>['to'];

export interface Start {
  readonly at: Instant;
  readonly executionDay: Day;
}

/**
 * A date or time that is left out stays as planned, or is today's and now when nothing is planned.
 * A time that has passed is refused, since a slip of the hand would otherwise start the run at once.
 */
export function resolveStart(
  view: ServiceView,
  path: UnitPath,
  to: Destination,
  planned: Start | undefined,
): Start {
  const now = { at: view.now, executionDay: businessDayAt(view, path, view.now) };
  if (to === 'now') return now;
  const from = planned ?? now;
  const start =
    'byMinutes' in to
      ? shifted(view, path, from, to.byMinutes)
      : givenStart(view, path, to.day ?? from.executionDay, to.minutes ?? minutesInDay(view, path, from));
  if (start.at >= thisMinute(view)) return start;

  const time = timeWords(view, path, start.at);
  const meant =
    'byMinutes' in to ? undefined : nightAfter(view, path, to.day ?? from.executionDay, to.minutes);
  throw new YakanError(
    'bad-argument',
    {
      en: `${time} has passed, so nothing in ${path} was changed.`,
      ja: `${time} はすでに過ぎているため、${path} の予定は変更しませんでした。`,
    },
    {
      en: `${meant?.en ?? 'Give a later time, or a date with -d.'} To start it now, use -q -p.`,
      ja: `${meant?.ja ?? 'これより後の時刻か、-d で日付を指定してください。'}今すぐ開始するには -q -p を指定します。`,
    },
  );
}

/** From the midnight of the execution day, so past 24:00 in the night after it. */
function minutesInDay(view: ServiceView, path: UnitPath, { at, executionDay }: Start): number {
  return Math.floor((wallTimeAt(at, zoneOf(view, path)) - executionDay * DAY_MS) / MINUTE_MS);
}

function shifted(view: ServiceView, path: UnitPath, { at, executionDay }: Start, byMinutes: number): Start {
  const to = addMinutes(at, byMinutes);
  const lands = businessDayAt(view, path, to);
  // A run after midnight stays under the day before, as it was.
  const kept = executionDay + Math.trunc(byMinutes / MINUTES_A_DAY);
  return {
    at: to,
    executionDay: view.rules.scheduleHours === 48 && lands === kept + 1 ? (kept as Day) : lands,
  };
}

/** How to write the same time of day after the next midnight, if that is still to come. */
function nightAfter(view: ServiceView, path: UnitPath, day: Day, minutes = Infinity): Message | undefined {
  if (minutes >= MINUTES_A_DAY) return undefined;
  const { at } = givenStart(view, path, day, minutes + MINUTES_A_DAY);
  if (at < thisMinute(view)) return undefined;
  const [time, late] = [minutes, minutes + MINUTES_A_DAY].map(formatClockMinutes);
  const date = formatDay(calendarDayOf(at, zoneOf(view, path))).replaceAll('-', '/');
  return {
    en: `For ${time} in the night after ${formatDay(day)}, write -t ${late}; -d ${date} -t ${time} would also give the run that execution date.`,
    ja: `${formatDay(day)} の翌日の ${time} は、-t ${late} と指定します（-d ${date} -t ${time} では実行日も変わります）。`,
  };
}
