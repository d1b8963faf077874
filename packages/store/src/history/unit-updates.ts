import { type Instant, instant, type UnitPath } from '@yakan/core-model';
import { sql } from 'kysely';
import type { Database } from '../schema.ts';

/** When job groups, and the units directly in them, last changed. */
export async function unitUpdates(
  db: Database,
  service: string,
  paths: readonly UnitPath[],
): Promise<Map<UnitPath, Instant>> {
  const rows = await db
    .selectFrom('units')
    .select(['path', 'updated_at'])
    .where('service', '=', service)
    .where(sql<boolean>`path = any(${paths})`)
    .execute();
  return new Map(rows.map(({ path, updated_at }) => [path, instant(updated_at.getTime())]));
}
