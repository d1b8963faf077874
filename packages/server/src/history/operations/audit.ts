import { formatInstant } from '@yakan/core-model';
import { type AuditFilter, type Database, readAudit, type StoredAuditRecord } from '@yakan/store';
import { z } from 'zod';
import { auditVisibility } from '../../access/audit-visibility.ts';
import { managerOperation } from '../../operation/operation.ts';
import { plainText, unitPath } from '../../operation/request-parts.ts';
import { period, resolvePeriod } from './period.ts';

const READ_AT_ONCE = 1000;

/** The latest audit records that match, oldest first. `earlier` is the `before` of the page that precedes them. */
export const listAudit = managerOperation(
  { name: 'history/audit', need: 'view' },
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
    const show = await auditVisibility(call, filter.unit);
    const found = await readShown(
      db,
      { ...filter, ...resolvePeriod({ from, to }, rules.zone) },
      limit + 1,
      show,
    );
    const page = found.slice(0, limit).reverse();
    return {
      records: page.map(({ id, at, service, user, operation, target, details }) => ({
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
).pagedBy('before', ({ earlier }) => earlier);

/** Reads on past what the caller may not view, so that neither a short page nor `earlier` tells of it. */
async function readShown(
  db: Database,
  filter: AuditFilter,
  count: number,
  show: (record: StoredAuditRecord) => StoredAuditRecord | undefined,
): Promise<StoredAuditRecord[]> {
  const found: StoredAuditRecord[] = [];
  for (let { before } = filter, size = count; ; size = Math.max(count, READ_AT_ONCE)) {
    const records = await readAudit(db, { ...filter, before }, size);
    found.push(...records.flatMap((record) => show(record) ?? []));
    if (found.length >= count || records.length < size) return found;
    before = records.at(-1)?.id;
  }
}
