import { formatEventId, formatInstant, type Instant } from '@yakan/core-model';
import { z } from 'zod';
import { ACTION_STATUSES, resultsIn } from '../../actions/records.ts';
import { period, resolvePeriod } from '../history/period.ts';
import { managerOperation } from '../operation.ts';
import { plainText } from '../request-parts.ts';

/** The latest results of automated actions, oldest first. `earlier` is the `before` of the page that precedes them. */
export const listActionResults = managerOperation(
  {
    ...period,
    name: plainText(255).optional(),
    status: z.enum(ACTION_STATUSES).optional(),
    before: z.int().min(1).optional(),
    limit: z.int().min(1).max(10_000).default(100),
  },
  async ({ manager }, { from, to, limit, ...filter }) => {
    const { zone } = manager.rules;
    const found = await resultsIn(manager.db, manager).list(
      { ...filter, ...resolvePeriod({ from, to }, zone) },
      limit + 1,
    );
    const page = found.slice(0, limit).reverse();
    const text = (at: Instant | undefined): string | null =>
      at === undefined ? null : formatInstant(at, zone);
    return {
      results: page.map(({ id, name, status, at, dueAt, delayed, body }) => ({
        id,
        name,
        type: body.kind,
        target: body.target,
        user: body.user,
        status,
        delayed,
        code: body.code ?? null,
        reason: body.reason ?? null,
        tries: body.tries,
        idempotencyId: body.idempotencyId,
        jobNumber: body.jobNumber ?? null,
        event: { serial: body.event.serial, id: formatEventId(body.event.id) },
        at: formatInstant(at, zone),
        startedAt: text(body.startedAt),
        endedAt: text(body.endedAt),
        nextTryAt: text(dueAt),
      })),
      earlier: found.length > limit ? (page[0]?.id ?? null) : null,
    };
  },
);
