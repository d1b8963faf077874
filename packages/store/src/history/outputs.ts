import type { AttemptId } from '@yakan/core-model';
import type { OutputSizes } from '@yakan/protocol/agent/protocol.ts';
import { sql } from 'kysely';
import { prepareBulkTransaction } from '../connection/catalog.ts';
import type { Database } from '../schema.ts';
import { LOCKS } from '../standby/locks.ts';

/** How much these attempts wrote. One that has not ended, or whose agent did not say, is left out. */
export async function outputSizes(
  db: Database,
  attemptIds: readonly AttemptId[],
): Promise<Map<AttemptId, OutputSizes>> {
  const { rows } = await sql<OutputSizes & { id: AttemptId }>`
    select attempt_id as id, stdout_bytes as stdout, stderr_bytes as stderr from outputs
    where attempt_id = any(${attemptIds}) and stdout_bytes is not null`.execute(db);
  return new Map(rows.map(({ id, ...sizes }) => [id, sizes]));
}

/** A page of the kept attempts that wrote something, in the order of their IDs. */
export async function attemptsWithOutput(
  db: Database,
  after: AttemptId,
  limit: number,
): Promise<AttemptId[]> {
  const { rows } = await sql<{ id: AttemptId }>`
    select attempt_id as id from outputs
    where attempt_id > ${after} and not dropped and stdout_bytes + stderr_bytes > 0
    order by attempt_id limit ${limit}`.execute(db);
  return rows.map(({ id }) => id);
}

/** No manager deletes an output file until `work` is done. A deletion that is under way is waited for. */
export function keepingOutputs<Result>(db: Database, work: () => Promise<Result>): Promise<Result> {
  return db.transaction().execute(async (tx) => {
    await prepareBulkTransaction(tx);
    await sql`select pg_advisory_xact_lock_shared(${sql.lit(LOCKS.outputs)}, 0)`.execute(tx);
    return work();
  });
}

/** In a transaction that is to delete output files. */
export async function mayDeleteOutputs(tx: Database): Promise<boolean> {
  return (
    (await sql`select where pg_try_advisory_xact_lock(${sql.lit(LOCKS.outputs)}, 0)`.execute(tx)).rows
      .length > 0
  );
}
