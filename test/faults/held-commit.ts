import { sql } from 'kysely';
import { connect } from '../../packages/store/src/connection/connect.ts';
import { waitFor } from '../support/wait-for.ts';
import type { Workload } from './workload.ts';

/**
 * Stops the manager in the middle of a commit, by locking a table that it writes to.
 * Gives the function that lets the commit go on, if its backend is still there.
 */
export async function holdCommit(databaseUrl: string, workload: Workload): Promise<() => Promise<void>> {
  const db = connect(databaseUrl);
  const tx = await db.startTransaction().execute();
  await sql`lock table scheduler_log in exclusive mode`.execute(tx);
  // The users may all be waiting for long jobs.
  workload.enterAside();
  const waiting = sql`select from pg_locks where relation = 'scheduler_log'::regclass and not granted`;
  await waitFor(async () => (await waiting.execute(tx)).rows.length);
  return async () => {
    // The database may have been the victim, in which case the pool is left with nothing open.
    const ended = await tx
      .rollback()
      .execute()
      .then(
        () => true,
        () => false,
      );
    if (ended) await db.destroy();
  };
}
