import type { UnitPath } from '@yakan/core-model';
import type { Database } from '../schema.ts';
import { atOrBelow } from './unit-paths.ts';

/** A unit's normal ends since its root jobnet was registered. */
export interface UnitStatistics {
  readonly normalEnds: number;
  readonly averageMs: number;
}

/** Those of a unit and of all below it. A unit that has never ended normally has none. */
export async function unitStatisticsWithin(
  db: Database,
  service: string,
  path: UnitPath,
): Promise<Map<UnitPath, UnitStatistics>> {
  const rows = await db
    .selectFrom('unit_statistics')
    .select(['path', 'normal_ends', 'total_ms'])
    .where('service', '=', service)
    .where(atOrBelow('path', path))
    .execute();
  return new Map(
    rows.map((row) => [
      row.path,
      { normalEnds: row.normal_ends, averageMs: Math.round(row.total_ms / row.normal_ends) },
    ]),
  );
}
