import { sql } from 'kysely';
import type { Database } from '../schema.ts';

/**
 * Rewrites the control record of each scheduler service, and gives their names. A paused manager may hold
 * an epoch that came after the backup. No service changes hands once a millisecond, so the time outranks them all.
 */
export async function reviseServices(tx: Database, revise: (control: unknown) => object): Promise<string[]> {
  const services = await tx.selectFrom('services').select(['name', 'control']).orderBy('name').execute();
  for (const { name, control } of services) {
    await tx
      .updateTable('services')
      .set({
        epoch: sql`greatest(epoch + 1, (extract(epoch from clock_timestamp()) * 1000)::bigint)`,
        term: 'restored',
        ...(control !== null && { control: JSON.stringify(revise(control)) }),
      })
      .where('name', '=', name)
      .execute();
  }
  return services.map(({ name }) => name);
}
