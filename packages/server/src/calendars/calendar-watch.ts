import { calendarDayOf, type Clock, DAY_MS, instant, type Logger } from '@yakan/core-model';
import { type CalendarRunningOut, calendarsRunningOut, type ServiceView } from '@yakan/scheduler';
import { visibilityOf } from '../access/visibility.ts';
import type { SchedulerService } from '../loop/scheduler-service.ts';

/** Time enough to get next year's calendar approved. */
const NOTICE_DAYS = 60;

export function runningOut(view: ServiceView): CalendarRunningOut[] {
  const visibility = visibilityOf(view);
  const today = calendarDayOf(view.now, view.rules.zone);
  return calendarsRunningOut(view.definitions, today, NOTICE_DAYS).filter(({ group }) =>
    visibility.sees(group),
  );
}

export async function runningOutIn(
  services: readonly Pick<SchedulerService, 'name' | 'read'>[],
): Promise<(CalendarRunningOut & { readonly service: string })[]> {
  const found = await Promise.all(
    services.map((service) =>
      service.read((view) => runningOut(view).map((calendar) => ({ service: service.name, ...calendar }))),
    ),
  );
  return found.flat();
}

interface CalendarWatchOptions {
  readonly services: readonly SchedulerService[];
  readonly clock: Clock;
  readonly logger: Logger;
}

/** Writes the calendars that are running out to the manager's log, at the start and then once a day. */
export class CalendarWatch {
  private stopped = false;
  private cancelWake = (): void => undefined;

  constructor(private readonly options: CalendarWatchOptions) {}

  start(): void {
    const { services, clock, logger } = this.options;
    runningOutIn(services).then(
      (calendars) => {
        for (const { service, group, message } of calendars) logger.warn({ service, group }, message.en);
      },
      (error: unknown) => {
        if (!this.stopped) logger.warn({ err: error }, 'could not look at the calendars');
      },
    );
    this.cancelWake = clock.wakeAt(instant(clock.now() + DAY_MS), () => this.start());
  }

  stop(): void {
    this.stopped = true;
    this.cancelWake();
  }
}
