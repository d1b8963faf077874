import {
  type Day,
  type DayState,
  formatDay,
  type GroupCalendar,
  type JobGroup,
  childPath,
  type PlacedUnit,
  type UnitPath,
  type Weekday,
} from '@yakan/core-model';
import { withCalendar } from '@yakan/definition-parser';
import { calendarOf } from '@yakan/scheduler';
import type { TreeEdit } from '../definitions/tree-edit.ts';

/** A job group whose own calendar says the opposite of one above it, and so outranks it. */
export interface Override {
  readonly path: UnitPath;
  /** What it says. */
  readonly state: DayState;
  /** Dates, or weekdays such as `we`. */
  readonly days: readonly string[];
  /** `weekday` if one of its weekday entries is the cause, which nobody wrote with these days in mind. */
  readonly entry: 'date' | 'weekday';
}

export function isGroup(placed: PlacedUnit): placed is PlacedUnit<JobGroup> {
  return placed.unit.kind === 'job-group';
}

export function calendarEdit({ path, unit }: PlacedUnit<JobGroup>, calendar: GroupCalendar): TreeEdit {
  return { kind: 'rewrite', path, source: withCalendar(unit, calendar) };
}

/** The groups below `top` in which these days are not in that state. */
export function overrides(
  definitions: JobGroup,
  top: PlacedUnit<JobGroup>,
  days: readonly (Day | Weekday)[],
  wanted: DayState,
): Override[] {
  const state = wanted === 'open' ? 'closed' : 'open';
  return groupsBelow(top).flatMap(({ path, unit }): Override | [] => {
    const calendar = calendarOf(definitions, path);
    const found = days.flatMap((day) => {
      if (typeof day === 'string')
        return unit.calendar.weekdays[day] === state ? { day, entry: 'weekday' } : [];
      const decision = calendar.decide(day);
      const isOwn = decision.entry !== 'none' && decision.group === path && decision.state === state;
      return isOwn ? { day: formatDay(day), entry: decision.entry } : [];
    });
    if (found.length === 0) return [];
    const entry = found.some((each) => each.entry === 'weekday') ? 'weekday' : 'date';
    return { path, state, days: found.map(({ day }) => day), entry };
  });
}

function groupsBelow({ path, unit }: PlacedUnit<JobGroup>): PlacedUnit<JobGroup>[] {
  return unit.children
    .map((child) => ({ path: childPath(path, child.name), unit: child }))
    .filter(isGroup)
    .flatMap((group) => [group, ...groupsBelow(group)]);
}
