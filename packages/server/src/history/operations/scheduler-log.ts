import { EVERY_GROUP } from '@yakan/core-model';
import { LOG_TYPES, type LogEntry } from '@yakan/scheduler';
import { listSchedulerLog } from '@yakan/store';
import { z } from 'zod';
import { visibilityOf } from '../../access/visibility.ts';
import { listedLogEntry } from '../../loop/listed-log-entry.ts';
import { inputFault } from '../../operation/errors.ts';
import { serviceOperation } from '../../operation/operation.ts';
import { unitPath } from '../../operation/request-parts.ts';
import { period, resolvePeriod } from './period.ts';

const logType = z.string().refine(
  (type) => occasionsOf(type).length > 0,
  inputFault((input) => ({
    en: `expected a log type such as N003, or its first letter, not ${JSON.stringify(input)}`,
    ja: `N003 のようなログ種別か、その先頭の文字を指定してください（指定値: ${JSON.stringify(input)}）`,
  })),
);

/**
 * The entries of the scheduler log. Oldest first. `later` is the `after` of the next page. A page is shorter by
 * what the caller may not view.
 */
export const listLogEntries = serviceOperation(
  { name: 'history/scheduler-log', need: 'view' },
  {
    ...period,
    types: z.array(logType).min(1).optional(),
    /** This unit and those below it. It need not exist any more. */
    unit: unitPath.optional(),
    after: z.int().min(0).optional(),
    limit: z.int().min(1).max(10_000).default(1000),
  },
  async ({ manager: { db, rules }, service, rights }, { types, unit, after, limit, ...asked }) => {
    const visibility = rights.holds('view', EVERY_GROUP) ? undefined : await service.read(visibilityOf);
    const rows = await listSchedulerLog(db, {
      service: service.name,
      ...resolvePeriod(asked, rules.zone),
      occasions: types?.flatMap(occasionsOf),
      within: unit,
      afterId: after,
      limit: limit + 1,
    });
    const entries = rows
      .slice(0, limit)
      .map(({ id, body }) => listedLogEntry(id, body as LogEntry, rules.zone));
    return {
      service: service.name,
      entries: entries.filter(({ path }) => !visibility || path === null || visibility.sees(path)),
      later: rows.length > limit ? (entries.at(-1)?.id ?? null) : null,
    };
  },
).pagedBy('after', ({ later }) => later);

function occasionsOf(wanted: string): string[] {
  return Object.entries(LOG_TYPES)
    .filter(([, [type]]) => type === wanted || type.charAt(0) === wanted)
    .map(([occasion]) => occasion);
}
