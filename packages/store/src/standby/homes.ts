import { sql } from 'kysely';
import type { Database } from '../schema.ts';
import { heldLocks } from './locks.ts';

export interface HomeRow<Body> {
  readonly id: string;
  /** Its manager has a live session on this very database. */
  readonly isPresent: boolean;
  readonly body: Body;
}

export async function saveHome(
  db: Database,
  id: string,
  services: readonly string[],
  body: object,
): Promise<void> {
  const row = { services, body: JSON.stringify(body) };
  await db
    .insertInto('homes')
    .values({ id, ...row })
    .onConflict((conflict) => conflict.column('id').doUpdateSet(row))
    .execute();
}

/** The homes that have any of the scheduler services, or else all, oldest first. */
export async function loadHomes<Body>(db: Database, services?: readonly string[]): Promise<HomeRow<Body>[]> {
  const { rows } = await sql<HomeRow<Body>>`
    select id, body, hashtext(id)::oid in (select objid from ${sql.raw(heldLocks('presence'))}) as "isPresent"
    from homes where ${services ? sql`services && ${services}::text[]` : sql`true`} order by serial`.execute(
    db,
  );
  return rows;
}
