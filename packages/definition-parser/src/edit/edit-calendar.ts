import {
  type BaseDay,
  formatClassicDay,
  formatClockMinutes,
  type GroupCalendar,
  type JobGroup,
  type Parameter,
  type PlacedUnit,
  type UnitSource,
  WEEKDAYS,
  YakanError,
} from '@yakan/core-model';
import { removeParameter, setParameter } from './edit-parameters.ts';

const STATE_KEYS = { open: 'op', closed: 'cl' } as const;
const MONTH_VALUES = { this: 'th', next: 'ne' } as const;

export function notAGroup({ path }: Pick<PlacedUnit, 'path'>): YakanError {
  return new YakanError('wrong-unit-type', {
    en: `${path} is not a job group, and only job groups have calendars.`,
    ja: `${path} はジョブグループではありません。カレンダーはジョブグループにだけ定義できます。`,
  });
}

/** Gives the group this calendar. The lines of whatever is not changed stay as they were written. */
export function withCalendar(unit: JobGroup, calendar: GroupCalendar): UnitSource {
  let { source } = unit;
  const before = baseValues(unit.calendar);
  for (const [key, value] of baseValues(calendar)) {
    if (value === before.get(key)) continue;
    source = value === undefined ? removeParameter(source, key) : setParameter(source, key, value);
  }
  const lines = dayLines(calendar);
  if (JSON.stringify(lines) !== JSON.stringify(dayLines(unit.calendar))) {
    const isDayLine = ({ key }: Parameter): boolean => key === STATE_KEYS.open || key === STATE_KEYS.closed;
    const others = source.parameters.filter((parameter) => !isDayLine(parameter));
    const first = source.parameters.findIndex(isDayLine);
    const at = first < 0 ? others.length : first;
    source = { ...source, parameters: [...others.slice(0, at), ...lines, ...others.slice(at)] };
  }
  return source;
}

function baseValues({ baseTime, baseDay, baseMonth }: GroupCalendar): Map<string, string | undefined> {
  return new Map([
    ['stt', baseTime === undefined ? undefined : formatClockMinutes(baseTime)],
    ['sdd', baseDay && baseDayValue(baseDay)],
    ['md', baseMonth && MONTH_VALUES[baseMonth]],
  ]);
}

function baseDayValue(baseDay: BaseDay): string {
  return baseDay.kind === 'day' ? String(baseDay.day) : `${baseDay.weekday}:${baseDay.nth}`;
}

/** Weekdays first, and then the dates in order. */
function dayLines({ weekdays, dates }: GroupCalendar): Parameter[] {
  return [
    ...WEEKDAYS.flatMap((value) => (weekdays[value] ? { key: STATE_KEYS[weekdays[value]], value } : [])),
    ...[...dates]
      .sort(([a], [b]) => a - b)
      .map(([day, state]) => ({ key: STATE_KEYS[state], value: formatClassicDay(day) })),
  ];
}
