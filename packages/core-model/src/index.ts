export * from './access/levels.ts';
export * from './events/log-traps.ts';
export * from './errors/logger.ts';
export * from './errors/message.ts';
export * from './errors/yakan-error.ts';
export * from './events/event.ts';
export * from './events/job-event.ts';
export * from './events/pattern-syntax.ts';
export * from './grouped.ts';
export * from './events/scheduler-event-classes.ts';
export * from './events/user-event.ts';
export * from './schedule/calendar.ts';
export * from './schedule/schedule-rule.ts';
export * from './status/shown-details.ts';
export * from './status/status.ts';
export * from './text/decode-text.ts';
export * from './text/encode-text.ts';
export * from './text/encodings.ts';
export * from './text/file-limits.ts';
export * from './text/shell-quote.ts';
export * from './text/text-file.ts';
export * from './text/text-lines.ts';
export * from './text/text-position.ts';
export * from './time/clock.ts';
export * from './time/clock-minutes.ts';
export * from './time/day.ts';
export * from './time/duration.ts';
export * from './time/instant.ts';
export * from './time/month.ts';
export * from './time/wall-time.ts';
export * from './time/zone.ts';
export * from './time/zone-name.ts';
export * from './units/action-jobs.ts';
export * from './units/dispatched-jobs.ts';
export * from './units/event-jobs.ts';
export * from './units/flow-jobs.ts';
export * from './units/links.ts';
export * from './units/macros.ts';
export * from './units/relation-cycle.ts';
export * from './units/runnable.ts';
export * from './units/standard-jobs.ts';
export * from './units/tree-changes.ts';
export * from './units/unit-base.ts';
export * from './units/unit-path.ts';
export * from './units/unit-tree.ts';
export * from './units/unit-types.ts';
export * from './units/unit.ts';
export * from './values/value-syntax.ts';
export * from './slices.ts';
export * from './status/attempt-id.ts';
export * from './units/local-agent.ts';
export {
  databaseFull,
  SQL_DISK_FULL,
  type DiskSpace,
  diskSpaceOf,
  DISK_ADVICE,
  diskShortage,
  freeSpaceText,
} from './errors/disk-space.ts';
export * from './errors/as-yakan-error.ts';
export * from './access/jp1-user.ts';
