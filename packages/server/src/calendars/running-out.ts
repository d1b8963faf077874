import { formatDay } from '@yakan/core-model';
import { servicesFor } from '../access/guarded-service.ts';
import { managerOperation } from '../operation/operation.ts';
import { runningOutIn } from './calendar-watch.ts';

/** The calendars, in every scheduler service, whose dated entries end soon or have ended. */
export const listRunningOut = managerOperation(
  { name: 'calendars/running-out', need: 'view' },
  {},
  async (call) => ({
    calendars: (await runningOutIn(servicesFor(call))).map((calendar) => ({
      ...calendar,
      lastDate: formatDay(calendar.lastDate),
    })),
  }),
).paged({ calendars: ({ service, group }) => [service, group] });
