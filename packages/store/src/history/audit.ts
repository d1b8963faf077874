import { childPath, instant, type Instant, pathNames, ROOT_PATH, type UnitPath } from '@yakan/core-model';
import { type RawBuilder, sql } from 'kysely';
import type { Database } from '../schema.ts';
import { atOrBelow } from './unit-paths.ts';

export interface ChangedUnit {
  readonly path: UnitPath;
  readonly groups: readonly string[];
  readonly isDeleted?: boolean;
}

export interface AuditScope {
  /** The resource groups of all that the record's target and details may name. */
  readonly groups: readonly string[];
  /** The job groups and root jobnets whose definitions it changed. */
  readonly changed: readonly ChangedUnit[];
}

/** Who did what, and when. Written in the commit of the change itself. */
export interface AuditRecord {
  readonly at: Instant;
  readonly user: string;
  readonly operation: string;
  readonly target?: UnitPath;
  readonly details: object;
  readonly scope?: AuditScope;
}

export interface StoredAuditRecord extends AuditRecord {
  readonly id: number;
  readonly service: string;
}

export interface AuditFilter {
  readonly service?: string;
  readonly user?: string;
  /** This unit and those below it, and changes to the definitions that hold it. */
  readonly unit?: UnitPath;
  /** A whole name, or the part before its slash. */
  readonly operation?: string;
  readonly from?: Instant;
  /** Not included. */
  readonly until?: Instant;
  /** Only records with a lower ID. */
  readonly before?: number;
}

/** For a change outside the scheduler services, in the transaction that makes it. */
export async function insertAudit(
  tx: Database,
  record: Omit<StoredAuditRecord, 'id' | 'scope'>,
): Promise<void> {
  const { service, at, user, operation, target, details } = record;
  await tx
    .insertInto('audit')
    .values({
      service,
      at: new Date(at),
      user_name: user,
      operation,
      target,
      details: JSON.stringify(details),
    })
    .execute();
}

/** Latest first. */
export async function readAudit(
  db: Database,
  { service, user, unit, operation, from, until, before }: AuditFilter,
  limit: number,
): Promise<StoredAuditRecord[]> {
  let query = db.selectFrom('audit').selectAll().orderBy('id', 'desc').limit(limit);
  if (service !== undefined) query = query.where('service', '=', service);
  if (user !== undefined) query = query.where('user_name', '=', user);
  if (unit !== undefined) query = query.where(concerns(unit));
  if (operation !== undefined)
    query = query.where(sql<boolean>`${operation} in (operation, split_part(operation, '/', 1))`);
  if (from !== undefined) query = query.where('at', '>=', new Date(from));
  if (until !== undefined) query = query.where('at', '<', new Date(until));
  if (before !== undefined) query = query.where('id', '<', before);
  return (await query.execute()).map((row) => ({
    id: row.id,
    service: row.service,
    at: instant(row.at.getTime()),
    user: row.user_name,
    operation: row.operation,
    target: row.target ?? undefined,
    details: row.details as object,
    scope: (row.scope as AuditScope | null) ?? undefined,
  }));
}

/**
 * A definition is also changed by defining, copying or deleting what holds it, and those records name
 * their units in the details. These are searched as text, since PostgreSQL cannot parse all that json holds.
 */
function concerns(unit: UnitPath): RawBuilder<boolean> {
  const names = pathNames(unit);
  const above = names.map((_, depth) => ROOT_PATH + names.slice(0, depth).join('/'));
  const whole = [unit, ...above, ...above.map((path) => childPath(path, '*'))];
  const pieces = [...whole.map((path) => JSON.stringify(path)), JSON.stringify(`${unit}/`).slice(0, -1)];
  return sql<boolean>`(${atOrBelow('target', unit)} or (operation like 'units/%' and exists (
    select from unnest(${pieces}::text[]) piece where strpos(details::text, piece) > 0)))`;
}
