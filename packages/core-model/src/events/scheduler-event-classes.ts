/** What the scheduler can issue events about. */
export const SCHEDULER_EVENT_CLASSES = [
  'abnormal',
  'warning',
  'delay',
  'skip',
  'hold',
  'service',
  'start',
  'normal',
] as const;

export type SchedulerEventClass = (typeof SCHEDULER_EVENT_CLASSES)[number];

/** Starts and normal ends would outnumber all the rest. */
export const DEFAULT_SCHEDULER_EVENTS = SCHEDULER_EVENT_CLASSES.filter(
  (each) => each !== 'start' && each !== 'normal',
);
