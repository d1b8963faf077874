import { requireUnit } from '@yakan/core-model';
import { notAGroup } from '@yakan/definition-parser';
import { comparedPeriod } from '@yakan/scheduler';
import { sightOf } from '../access/sight.ts';
import { calendarEdit, isGroup } from '../api/calendars/calendar-edit.ts';
import { calendarChanges, changedCalendar } from '../api/calendars/change.ts';
import { serviceOperation } from '../api/operation.ts';
import { day, unitPath } from '../api/request-parts.ts';
import { editDefinitions } from '../definitions/edit-definitions.ts';
import { runEffects } from '../definitions/run-effects.ts';

/** Which runs `calendars/change` would move if it were given these entries for one job group. Nothing is stored. */
export const previewCalendar = serviceOperation(
  { unit: unitPath, entries: calendarChanges.entries, from: day.optional(), to: day.optional() },
  ({ service }, { unit: path, entries, from, to }) =>
    service.read((view) => {
      const group = { path, unit: requireUnit(view.definitions, path) };
      sightOf(view).require(path);
      if (!isGroup(group)) throw notAGroup(group);
      const edit = calendarEdit(group, changedCalendar(group.unit.calendar, { entries }));
      const { definitions } = editDefinitions(view, [edit]);
      return runEffects(view, definitions, comparedPeriod(view.now, view.rules.zone, from, to));
    }),
);
