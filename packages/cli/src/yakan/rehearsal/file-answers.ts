import { type Day, formatDay, type JobGroup, type UnitPath } from '@yakan/core-model';
import { comparedPeriod, type DateChange, dateChanges } from '@yakan/scheduler';
import { systemClock } from '@yakan/system/time/system-clock.ts';
import { type FileOptions, settingsForFiles } from './file-service.ts';

// What the manager answers for its own definitions, worked out here for those of files.

export { impactOf } from '@yakan/scheduler';

export function compareDates(
  before: JobGroup,
  after: JobGroup,
  options: FileOptions & { readonly from?: Day; readonly to?: Day; readonly dates?: UnitPath },
): { readonly period: Record<'from' | 'to', string>; readonly dates: DateChange[] } {
  const { zone, scheduleHours: hours } = settingsForFiles(options).rules;
  const period = comparedPeriod(systemClock.now(), zone, options.from, options.to);
  return {
    period: { from: formatDay(period.first), to: formatDay(period.last) },
    dates: dateChanges({ before, after, period, zone, hours }, options.dates),
  };
}
