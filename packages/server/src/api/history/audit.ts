import { formatInstant } from '@yakan/core-model';
import { readAudit } from '@yakan/store';
import { z } from 'zod';
import { auditSight } from '../../access/audit-sight.ts';
import { managerOperation } from '../operation.ts';
import { plainText, unitPath } from '../request-parts.ts';
import { period, resolvePeriod } from './period.ts';

/**
 * The latest audit records that match, oldest first. `earlier` is the `before` of the page that precedes them. A
 * page is shorter by what the caller may not view.
 */
export const listAudit = managerOperation(
  {
    ...period,
    /** Absent: every scheduler service, those that are no longer configured too. */
    service: plainText(30).optional(),
    user: plainText(63).optional(),
    unit: unitPath.optional(),
    /** `runs/rerun`, or `runs` for all that start so. */
    operation: plainText(100).optional(),
    before: z.int().min(1).optional(),
    limit: z.int().min(1).max(10_000).default(100),
  },
  async (call, { from, to, limit, ...filter }) => {
    const { db, rules } = call.manager;
    const isShown = await auditSight(call);
    const found = await readAudit(db, { ...filter, ...resolvePeriod({ from, to }, rules.zone) }, limit + 1);
    const page = found.slice(0, limit).reverse();
    return {
      records: page.filter(isShown).map(({ id, at, service, user, operation, target, details }) => ({
        id,
        at: formatInstant(at, rules.zone),
        service,
        user,
        operation,
        unit: target ?? null,
        details,
      })),
      earlier: found.length > limit ? (page[0]?.id ?? null) : null,
    };
  },
);
