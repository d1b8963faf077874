import { type Day, formatDay, type Instant, type UnitPath } from '@yakan/core-model';
import { type RawBuilder, sql } from 'kysely';
import type { Database } from '../schema.ts';
import { atOrBelow } from './unit-paths.ts';

/** An entry must meet every member that is given. */
export interface SchedulerLogFilter {
  readonly service: string;
  readonly from?: Instant;
  /** Not included. */
  readonly until?: Instant;
  readonly occasions?: readonly string[];
  /** Exactly these units. */
  readonly paths?: readonly UnitPath[];
  /** This unit and all below it. */
  readonly within?: UnitPath;
  readonly executionDay?: Day;
  /** For reading on: the `id` of the last row already read. */
  readonly afterId?: number;
  readonly limit?: number;
  readonly newestFirst?: boolean;
}

export interface SchedulerLogRow {
  readonly id: number;
  /** The engine's log entry. */
  readonly body: unknown;
}

/** In the order in which they were written, which a clock set back does not disturb. */
export async function listSchedulerLog(db: Database, filter: SchedulerLogFilter): Promise<SchedulerLogRow[]> {
  const { service, from, until, occasions, paths, within, executionDay, afterId, limit } = filter;
  if (occasions?.length === 0 || paths?.length === 0) return [];
  let query = db.selectFrom('scheduler_log').select(['id', 'body']).where('service', '=', service);
  if (from !== undefined) query = query.where('at', '>=', new Date(from));
  if (until !== undefined) query = query.where('at', '<', new Date(until));
  if (occasions) query = query.where('occasion', 'in', occasions);
  if (paths) query = query.where('path', 'in', paths);
  if (within !== undefined) query = query.where(atOrBelow('path', within));
  if (executionDay !== undefined) query = query.where('execution_day', '=', formatDay(executionDay));
  if (afterId !== undefined) query = query.where('id', '>', afterId);
  else if (from !== undefined && !paths && within === undefined)
    query = query.where('id', '>=', firstIdFrom(from));
  if (limit !== undefined) query = query.limit(limit);
  return query.orderBy('id', filter.newestFirst ? 'desc' : 'asc').execute();
}

/**
 * Without this bound PostgreSQL may walk the whole log by ID to find where a period begins. `+ 0` keeps it
 * from looking for the least ID in that same way.
 */
function firstIdFrom(from: Instant): RawBuilder<number> {
  return sql`(select min(id + 0) from scheduler_log where at >= ${new Date(from)})`;
}
