import type { UnitPath } from '@yakan/core-model';
import { type RawBuilder, sql } from 'kysely';
import type { Database } from '../schema.ts';

/** Enough to even out one odd night, and few enough to follow a job that grows. */
const SAMPLES = 10;

export interface UsualQuestion {
  readonly roots: readonly UnitPath[];
  /** The units below them. */
  readonly units: readonly UnitPath[];
  /** The run that is to be compared with the others. */
  readonly except?: string;
}

/**
 * The average of each unit's latest first tries that ended well. A jobnet's length also counts for nothing in a run
 * that an operator has rerun, stopped or forced. A unit with no such try is left out.
 */
export async function usualDurations(
  db: Database,
  service: string,
  { roots, units, except = '' }: UsualQuestion,
): Promise<Map<UnitPath, { readonly averageMs: number }>> {
  const averages = (
    table: string,
    paths: readonly UnitPath[],
    isJobnet: string,
    order: string,
  ): RawBuilder<unknown> => sql`
    select wanted as path, (
      select round(avg(clean_ms))::bigint from (
        select clean_ms from ${sql.id(table)} as result
        where service = ${service} and path = wanted and clean_ms is not null and exec_id <> ${except}
          and not (${sql.raw(isJobnet)} and exists (
            select from ledger_changes
            where service = result.service and exec_id = result.exec_id and execution_date = result.execution_date
              and kind <> 'change-plan' offset 0))
        order by execution_date desc, ${sql.id(order)} desc limit ${sql.lit(SAMPLES)}) as latest) as ms
    from unnest(${paths}::text[]) as wanted`;
  const { rows } = await sql<{ path: string; ms: number | null }>`
    ${averages('ledger_runs', roots, 'true', 'id')}
    union all ${averages('ledger_units', units, 'is_jobnet', 'ended_at')}`.execute(db);
  return new Map(rows.flatMap(({ path, ms }) => (ms === null ? [] : [[path, { averageMs: ms }]])));
}
