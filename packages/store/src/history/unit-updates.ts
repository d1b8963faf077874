import { type Instant, instant, type UnitPath } from '@yakan/core-model';
import { sql } from 'kysely';
import type { Database } from '../schema.ts';

/** Call it before the new IDs are written. A job group is rewritten for any edit below it, often unchanged. */
export async function stampChangedUnits(
  tx: Database,
  service: string,
  definitionIds: ReadonlyMap<UnitPath, string | undefined>,
): Promise<void> {
  if (definitionIds.size === 0) return;
  const ids = [...definitionIds.values()].map((id) => id ?? null);
  await sql`update units set updated_at = now()
    from unnest(${[...definitionIds.keys()]}::text[], ${ids}::text[]) as written (path, id)
    where units.service = ${service} and units.path = written.path and units.definition_id <> written.id`.execute(
    tx,
  );
}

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
