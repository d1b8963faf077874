import { addMinutes, type Day, type Deadline, type Instant } from '@yakan/core-model';
import { wallClock } from '../calendar/business-day.ts';

/** The scheduled starts of the root, the parent and the jobnet itself. For a root jobnet all three are its own. */
export interface DeadlineOrigins {
  /** The day from whose midnight `hh:mm` counts. */
  readonly day: Day;
  readonly zone: string;
  readonly root: Instant;
  readonly parent: Instant;
  readonly self: Instant;
}

/** When `sy` or `ey` falls due. A time of day is read off the wall clock; a count of minutes is elapsed time. */
export function deadlineAt({ from, minutes }: Deadline, origins: DeadlineOrigins): Instant {
  return from === 'midnight'
    ? wallClock(origins.day, minutes, origins.zone)
    : addMinutes(origins[from], minutes);
}
