import {
  type GroupCalendar,
  type JobGroup,
  type PlacedUnit,
  replaceUnit,
  requireUnit,
  type UnitPath,
  WEEKDAYS,
} from '@yakan/core-model';
import { notAGroup } from '@yakan/definition-parser';
import { type BusinessCalendar, calendarOf, type ServiceView } from '@yakan/scheduler';
import { z } from 'zod';
import { visibilityOf } from '../access/visibility.ts';
import { commitEdits } from '../definitions/edit-definitions.ts';
import { editedPath, type TreeEdit } from '../definitions/tree-edit.ts';
import { serviceOperation } from '../operation/operation.ts';
import { clockTime, day, unitPath, unitSelection } from '../operation/request-parts.ts';
import { outermost } from '../selection/outermost.ts';
import { selectUnits } from '../selection/select-units.ts';
import { calendarEdit, isGroup, type Override, overrides } from './calendar-edit.ts';

const weekday = z.enum(WEEKDAYS);

/** In the order in which they take effect. `null` makes a setting inherited again. */
export const calendarChanges = {
  baseTime: clockTime.nullable().optional(),
  baseDay: z
    .discriminatedUnion('kind', [
      z.strictObject({ kind: z.literal('day'), day: z.int().min(1).max(31) }),
      z.strictObject({ kind: z.literal('weekday'), weekday, nth: z.int().min(1).max(5) }),
    ])
    .nullable()
    .optional(),
  baseMonth: z.enum(['this', 'next']).nullable().optional(),
  /** Delete all the open and closed days. */
  clear: z.boolean().optional(),
  /** Delete the dated entries up to this date, and including it. */
  dropUntil: day.optional(),
  /**
   * Of two entries for one day the later stands. `reopened` undoes the closing of a date: it is open again unless its
   * weekday is closed.
   */
  entries: z
    .array(
      z.strictObject({
        day: z.union([weekday, day]),
        state: z.enum(['open', 'closed', 'reopened']).nullable(),
      }),
    )
    .default([]),
};
type Changes = z.output<z.ZodObject<typeof calendarChanges>>;

export const changeTargets = {
  ...unitSelection,
  /** More job groups that get the same entries, such as those that would override them. */
  alsoIn: z.array(unitPath).default([]),
};

/** Changes the calendars of all the selected job groups, or of none. */
export const changeCalendar = serviceOperation(
  { name: 'calendars/change', need: 'edit' },
  { ...changeTargets, ...calendarChanges, version: z.string().optional() },
  async (call, { version, ...request }) => {
    const plan = (view: ServiceView): CalendarPlan => planCalendars(view, request);
    const { edits, overriding, warnings } = await commitEdits(call, request.unit, plan, { version });
    return {
      groups: edits.map(editedPath),
      overriding,
      warnings: warnings.length > 0 ? warnings : undefined,
    };
  },
);

interface CalendarPlan {
  readonly edits: readonly TreeEdit[];
  /** The groups further down in which the entries would have no effect. */
  readonly overriding: readonly Override[];
}

export function planCalendars(
  view: ServiceView,
  { unit, select, alsoIn, ...asked }: Changes & z.output<z.ZodObject<typeof changeTargets>>,
): CalendarPlan {
  const visibility = visibilityOf(view);
  const groups = selectUnits(view, unit, select).filter(isGroup);
  if (groups.length === 0) throw notAGroup({ path: unit });
  const chosen = new Map<UnitPath, Changes>(groups.map(({ path }) => [path, asked]));
  for (const path of alsoIn.toSorted()) if (!chosen.has(path)) chosen.set(path, { entries: asked.entries });

  // Each group is changed as it stands after those above it.
  let { definitions } = view;
  const groupAt = (path: UnitPath): PlacedUnit<JobGroup> => {
    const placed = { path, unit: requireUnit(definitions, path) };
    if (!isGroup(placed)) throw notAGroup(placed);
    return placed;
  };
  const edits = [...chosen].map(([path, changes]) => {
    visibility.require(path);
    const group = groupAt(path);
    const calendar = changedCalendar(group.unit.calendar, changes, (own) =>
      calendarOf(replaceUnit(definitions, path, { ...group.unit, calendar: own }), path),
    );
    definitions = replaceUnit(definitions, path, { ...group.unit, calendar });
    return calendarEdit(group, calendar);
  });

  const overriding = outermost(groups).flatMap(({ path }) => {
    const calendar = calendarOf(definitions, path);
    return (['closed', 'open'] as const).flatMap((wanted) => {
      const days = asked.entries.flatMap(({ day: entry, state }) => {
        const isReopened = state === 'reopened' && typeof entry !== 'string' && calendar.isOpen(entry);
        return (isReopened ? 'open' : state) === wanted ? entry : [];
      });
      return overrides(definitions, groupAt(path), days, wanted);
    });
  });
  return { edits, overriding: overriding.filter(({ path }) => visibility.sees(path)) };
}

function changedCalendar(
  before: GroupCalendar,
  { baseTime, baseDay, baseMonth, clear, dropUntil, entries }: Changes,
  inForce: (own: GroupCalendar) => BusinessCalendar,
): GroupCalendar {
  const dates = new Map(clear ? [] : [...before.dates].filter(([date]) => date > (dropUntil ?? -Infinity)));
  const weekdays = clear ? {} : { ...before.weekdays };
  for (const { day: entry, state } of entries) {
    if (typeof entry === 'string') weekdays[entry] = state === 'reopened' ? 'open' : (state ?? undefined);
    else if (state === 'open' || state === 'closed') dates.set(entry, state);
    else if (state === null || dates.get(entry) === 'closed') dates.delete(entry);
  }
  const reopened = [...new Map(entries.map(({ day: entry, state }) => [entry, state]))].flatMap(
    ([entry, state]) => (state === 'reopened' && typeof entry !== 'string' ? entry : []),
  );
  if (reopened.length > 0) {
    // A date that a group above has closed needs an entry of its own.
    const { openDays } = inForce({ ...before, dates, weekdays });
    for (const date of reopened)
      if (!openDays.has(date) && openDays.isUsuallyOpen(date)) dates.set(date, 'open');
  }
  const setting = <Value>(asked: Value | null | undefined, old: Value | undefined): Value | undefined =>
    asked === null ? undefined : (asked ?? old);
  return {
    dates,
    weekdays,
    baseTime: setting(baseTime, before.baseTime),
    baseDay: setting(baseDay, before.baseDay),
    baseMonth: setting(baseMonth, before.baseMonth),
  };
}
