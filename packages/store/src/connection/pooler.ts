import { sql } from 'kysely';
import { connect } from './connect.ts';

/** Other clients of the pooler can spoil any one round. */
const ROUNDS = 30;

/**
 * Whether a pooler hands the server's sessions around between transactions. A second client takes the
 * session that the first has just used, and keeps it in a transaction, so the first is given another.
 * A client with a session of its own always sees the same backend.
 */
export async function poolsByTransaction(url: string): Promise<boolean> {
  const [first, second] = [connect(url, { single: true }), connect(url, { single: true })];
  const backendOf = async (db: typeof first): Promise<number | undefined> =>
    (await sql<{ pid: number }>`select pg_backend_pid() as pid`.execute(db)).rows[0]?.pid;
  try {
    const [own, other] = [await backendOf(first), await backendOf(second)];
    let isShared = own === other;
    for (let round = 0; round < ROUNDS && !isShared; round++) {
      isShared = await second
        .transaction()
        .execute(async (tx) => (await backendOf(tx)) !== other || (await backendOf(first)) !== own);
      isShared ||= (await backendOf(first)) !== own;
    }
    return isShared;
  } finally {
    await Promise.all([first.destroy(), second.destroy()]);
  }
}
