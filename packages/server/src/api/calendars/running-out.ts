import { formatDay } from '@yakan/core-model';
import { runningOutIn } from '../../engine/calendar-watch.ts';
import { managerOperation } from '../operation.ts';

/** The calendars, in every scheduler service, whose dated entries end soon or have ended. */
export const listRunningOut = managerOperation({}, async ({ manager }) => ({
  calendars: (await runningOutIn(manager.services)).map((calendar) => ({
    ...calendar,
    lastDate: formatDay(calendar.lastDate),
  })),
}));
