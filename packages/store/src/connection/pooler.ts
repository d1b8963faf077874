import { sql } from 'kysely';
import { connect } from './connect.ts';

/**
 * Whether a pooler hands the server's sessions around between transactions. A second client takes the
 * session that the first has just used, and keeps it in a transaction, so the first is given another.
 */
export async function poolsByTransaction(url: string): Promise<boolean> {
  const [first, second] = [connect(url, { single: true }), connect(url, { single: true })];
  const backendOf = async (db: typeof first): Promise<number | undefined> =>
    (await sql<{ pid: number }>`select pg_backend_pid() as pid`.execute(db)).rows[0]?.pid;
  try {
    const own = await backendOf(first);
    return await second
      .transaction()
      .execute(async (tx) => (await backendOf(tx)) === own || (await backendOf(first)) !== own);
  } finally {
    await Promise.all([first.destroy(), second.destroy()]);
  }
}
