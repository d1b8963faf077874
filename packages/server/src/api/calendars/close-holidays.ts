import {
  type Day,
  formatDay,
  type JobGroup,
  type PlacedUnit,
  requireUnit,
  type UnitPath,
  walkUnits,
} from '@yakan/core-model';
import { notAGroup } from '@yakan/definition-parser';
import { calendarOf, type ServiceView } from '@yakan/scheduler';
import { z } from 'zod';
import { sightOf } from '../../access/sight.ts';
import { commitEdits } from '../../definitions/edit-definitions.ts';
import type { TreeEdit } from '../../definitions/tree-edit.ts';
import { serviceOperation } from '../operation.ts';
import { day, unitPath } from '../request-parts.ts';
import { calendarEdit, isGroup } from './calendar-edit.ts';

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
  {
    unit: unitPath,
    dates: z.array(day).min(1),
    overwrite: z.boolean().default(false),
    dryRun: z.boolean().default(false),
  },
  async (call, { unit, dates, overwrite, dryRun }) => {
    const plan = (view: ServiceView): Closing =>
      close(
        view,
        unit,
        [...new Set(dates)].sort((a, b) => a - b),
        overwrite,
      );
    const { days, reopenedBy } = await (dryRun ? call.service.read(plan) : commitEdits(call, unit, plan));
    return { days, reopenedBy };
  },
);

function close(view: ServiceView, path: UnitPath, holidays: readonly Day[], overwrite: boolean): Closing {
  const { definitions } = view;
  const sight = sightOf(view);
  sight.require(path);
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
    reopenedBy: reopeningGroups(definitions, group, closed).filter((below) => sight.sees(below)),
  };
}

function reopeningGroups(definitions: JobGroup, top: PlacedUnit, holidays: readonly Day[]): UnitPath[] {
  const below = [...walkUnits(top.unit, top.path)].slice(1).filter(isGroup);
  return below.flatMap(({ path }) => {
    const calendar = calendarOf(definitions, path);
    const reopens = holidays
      .map((holiday) => calendar.decide(holiday))
      .some(
        (decision) => decision.entry === 'weekday' && decision.state === 'open' && decision.group === path,
      );
    return reopens ? [path] : [];
  });
}
