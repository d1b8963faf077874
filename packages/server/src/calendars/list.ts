import { type DayState, formatDay, requireUnit, ROOT_PATH, walkUnits } from '@yakan/core-model';
import { notAGroup } from '@yakan/definition-parser';
import { visibilityOf } from '../access/visibility.ts';
import { serviceOperation } from '../operation/operation.ts';
import { unitPath } from '../operation/request-parts.ts';
import { isGroup } from './calendar-edit.ts';
import { runningOut } from './calendar-watch.ts';

/** The dated entries of a job group and of those below it. Groups that have none are left out. */
export const listCalendars = serviceOperation(
  { name: 'calendars/list', need: 'view' },
  { unit: unitPath.default(ROOT_PATH) },
  ({ service }, { unit }) =>
    service.read((view) => {
      const top = { path: unit, unit: requireUnit(view.definitions, unit) };
      if (!isGroup(top)) throw notAGroup(top);
      const visibility = visibilityOf(view);
      const warnings = new Map(runningOut(view).map(({ group, message }) => [group, message]));
      const calendars = [...walkUnits(top.unit, unit)]
        .filter(isGroup)
        .filter(({ path }) => visibility.sees(path))
        .flatMap(({ path, unit: { calendar } }) => {
          const entries = [...calendar.dates].sort(([a], [b]) => a - b);
          const datesThatAre = (wanted: DayState): string[] =>
            entries.filter(([, state]) => state === wanted).map(([date]) => formatDay(date));
          const [last] = entries.at(-1) ?? [];
          if (last === undefined) return [];
          return {
            group: path,
            closed: datesThatAre('closed'),
            open: datesThatAre('open'),
            lastDate: formatDay(last),
            warning: warnings.get(path),
          };
        });
      return { calendars };
    }),
).paged({ calendars: ({ group }) => group });
