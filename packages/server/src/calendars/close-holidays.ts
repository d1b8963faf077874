import { addDays, type Day, formatDay, requireUnit, type UnitPath } from '@yakan/core-model';
import { notAGroup } from '@yakan/definition-parser';
import { calendarOf, comparedPeriod, type ServiceView } from '@yakan/scheduler';
import { z } from 'zod';
import { visibilityOf } from '../access/visibility.ts';
import { commitEdits, editDefinitions } from '../definitions/edit-definitions.ts';
import { runEffects } from '../definitions/run-effects.ts';
import type { TreeEdit } from '../definitions/tree-edit.ts';
import { betweenTurns } from '../loop/between-turns.ts';
import { serviceOperation } from '../operation/operation.ts';
import { day, unitPath } from '../operation/request-parts.ts';
import { calendarEdit, isGroup, overrides } from './calendar-edit.ts';

/** Holidays are loaded for this year and the next. */
const COMPARED_DAYS = 731;

export interface HolidayOutcome {
  readonly date: string;
  readonly outcome: 'added' | 'already-closed' | 'kept-open' | 'overwritten';
  /** The group, this one or one above, whose dated entry opens the day. */
  readonly openedBy?: UnitPath;
}

interface Closing {
  readonly edits: readonly TreeEdit[];
  readonly days: readonly HolidayOutcome[];
  /** The groups below whose open weekdays (`op=mo`) outrank some of these holidays. */
  readonly reopenedBy: readonly UnitPath[];
}

/** Closes dates in a group's calendar. One that somebody has opened by its date stays open, unless `overwrite`. */
export const closeHolidays = serviceOperation(
  { name: 'calendars/close-holidays', need: 'edit' },
  {
    unit: unitPath,
    dates: z.array(day).min(1),
    overwrite: z.boolean().default(false),
    dryRun: z.boolean().default(false),
    /** As in `units/plan`. */
    datesOf: unitPath.optional(),
  },
  async (call, { unit, dates, overwrite, dryRun, datesOf }) => {
    const holidays = [...new Set(dates)].sort((a, b) => a - b);
    const plan = (view: ServiceView): Closing & { readonly slices: ReturnType<typeof runEffects> } => {
      const closing = close(view, unit, holidays, overwrite);
      const { definitions } = editDefinitions(view, closing.edits);
      const { first } = comparedPeriod(view.now, view.rules.zone);
      const period = { first, last: addDays(first, COMPARED_DAYS - 1) };
      return { ...closing, slices: runEffects(view, { definitions }, period, datesOf) };
    };
    const { days, reopenedBy, slices } = await (dryRun
      ? call.service.read(plan)
      : commitEdits(call, unit, plan));
    const { effects } = await betweenTurns(slices);
    return { days, reopenedBy, effects };
  },
);

function close(view: ServiceView, path: UnitPath, holidays: readonly Day[], overwrite: boolean): Closing {
  const { definitions } = view;
  const visibility = visibilityOf(view);
  visibility.require(path);
  const group = { path, unit: requireUnit(definitions, path) };
  if (!isGroup(group)) throw notAGroup(group);
  const inherited = calendarOf(definitions, path);
  const dates = new Map(group.unit.calendar.dates);

  const days = holidays.map((holiday): HolidayOutcome => {
    const date = formatDay(holiday);
    if (dates.get(holiday) === 'closed') return { date, outcome: 'already-closed' };
    const decision = inherited.decide(holiday);
    const openedBy = decision.entry === 'date' && decision.state === 'open' ? decision.group : undefined;
    if (openedBy !== undefined && !overwrite) return { date, outcome: 'kept-open', openedBy };
    dates.set(holiday, 'closed');
    return { date, outcome: openedBy === undefined ? 'added' : 'overwritten', openedBy };
  });
  const closed = holidays.filter((holiday) => dates.get(holiday) === 'closed');
  return {
    edits: [calendarEdit(group, { ...group.unit.calendar, dates })],
    days,
    reopenedBy: overrides(definitions, group, closed, 'closed')
      .filter((below) => below.entry === 'weekday' && visibility.sees(below.path))
      .map((below) => below.path),
  };
}
