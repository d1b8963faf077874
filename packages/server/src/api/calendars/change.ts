import { type GroupCalendar, WEEKDAYS } from '@yakan/core-model';
import { notAGroup } from '@yakan/definition-parser';
import { z } from 'zod';
import { commitEdits } from '../../definitions/edit-definitions.ts';
import { selectUnits } from '../../selection/select-units.ts';
import { serviceOperation } from '../operation.ts';
import { clockTime, day, unitSelection } from '../request-parts.ts';
import { calendarEdit, isGroup } from './calendar-edit.ts';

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
  /** Of two entries for one day the later stands. */
  entries: z
    .array(z.strictObject({ day: z.union([weekday, day]), state: z.enum(['open', 'closed']).nullable() }))
    .default([]),
};
type Changes = z.output<z.ZodObject<typeof calendarChanges>>;

/** Changes the calendars of all the selected job groups, or of none. */
export const changeCalendar = serviceOperation(
  { ...unitSelection, ...calendarChanges },
  async (call, { unit, select, ...asked }) => {
    const { edits } = await commitEdits(call, unit, (view) => {
      const groups = selectUnits(view, unit, select).filter(isGroup);
      if (groups.length === 0) throw notAGroup({ path: unit });
      return {
        edits: groups.map((group) => ({
          ...calendarEdit(group, changedCalendar(group.unit.calendar, asked)),
          path: group.path,
        })),
      };
    });
    return { groups: edits.map(({ path }) => path) };
  },
);

export function changedCalendar(
  before: GroupCalendar,
  { baseTime, baseDay, baseMonth, clear, dropUntil, entries }: Changes,
): GroupCalendar {
  const dates = new Map(clear ? [] : [...before.dates].filter(([date]) => date > (dropUntil ?? -Infinity)));
  const weekdays = clear ? {} : { ...before.weekdays };
  for (const { day: entry, state } of entries) {
    if (typeof entry === 'string') weekdays[entry] = state ?? undefined;
    else if (state) dates.set(entry, state);
    else dates.delete(entry);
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
