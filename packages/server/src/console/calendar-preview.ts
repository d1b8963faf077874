import { comparedPeriod } from '@yakan/scheduler';
import { calendarChanges, changeTargets, planCalendars } from '../calendars/change.ts';
import { editDefinitions } from '../definitions/edit-definitions.ts';
import { runEffects } from '../definitions/run-effects.ts';
import { serviceOperation } from '../operation/operation.ts';
import { day, unitPath } from '../operation/request-parts.ts';
import { whileWanted } from '../operation/while-wanted.ts';

/** What `calendars/change` would do if it were given these entries, and the `version` for it. Nothing is stored. */
export const previewCalendar = serviceOperation(
  { name: 'console/calendar-preview', need: 'edit' },
  {
    unit: unitPath,
    alsoIn: changeTargets.alsoIn,
    entries: calendarChanges.entries,
    from: day.optional(),
    to: day.optional(),
    datesOf: unitPath.optional(),
  },
  async ({ service, signal }, { from, to, datesOf, ...request }) => {
    const { overriding, slices } = await service.read((view) => {
      const plan = planCalendars(view, request);
      const { definitions } = editDefinitions(view, plan.edits);
      const period = comparedPeriod(view.now, view.rules.zone, from, to);
      return { ...plan, slices: runEffects(view, { definitions }, period, datesOf) };
    });
    const { version, effects } = await whileWanted(slices, signal);
    return { ...effects, version, overriding };
  },
);
