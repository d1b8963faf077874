/**
 * Tells a half-open connection from a slow query. No time limit can: a large commit may take minutes. So when
 * an answer is overdue, the server is asked on another connection whether the backend is still at work.
 */
import type { Socket } from 'node:net';
import { SECOND_MS, systemErrorCode } from '@yakan/core-model';
import pg from 'pg';

const OVERDUE_MS = 1.5 * SECOND_MS;
const SECOND_OPINION_MS = 5 * SECOND_MS;
const TOO_MANY_CONNECTIONS = '53300';

/** Names a row of pg_stat_activity. A process ID alone may be reused. */
export const BACKEND_ID = `pid || ' ' || extract(epoch from backend_start)`;

export interface WatchedSession {
  /** Absent until the server has told it. */
  readonly backend?: string;
  /** The statement that waits for its answer. */
  readonly awaited?: object;
}

/**
 * Destroys the socket, and so fails the query, once it is certain that no answer will come. That takes two
 * opinions in a row: at the first, the answer may have been on its way, or this process held up.
 */
export function watchSilence(socket: Socket, session: WatchedSession, config: pg.ClientConfig): void {
  let suspected: object | undefined;
  const check = async (): Promise<void> => {
    const { awaited, backend } = session;
    if (!awaited) return;
    const { bytesRead } = socket;
    // Not yet knowing its backend, a session waits for an answer that takes no work.
    const isIdle = backend === undefined || !(await isAtWork(backend, config));
    await new Promise(setImmediate);
    const isSilent = isIdle && session.awaited === awaited && socket.bytesRead === bytesRead;
    if (isSilent && suspected === awaited) socket.destroy(new Error('the connection has gone silent'));
    else socket.setTimeout(backend === undefined ? SECOND_OPINION_MS : OVERDUE_MS);
    suspected = isSilent ? awaited : undefined;
  };
  socket.setTimeout(OVERDUE_MS).on('timeout', () => void check());
}

async function isAtWork(backend: string, config: pg.ClientConfig): Promise<boolean> {
  const limits = { connectionTimeoutMillis: SECOND_OPINION_MS, query_timeout: SECOND_OPINION_MS };
  const client = new pg.Client({ ...config, ...limits }).on('error', () => undefined);
  try {
    await client.connect();
    const { rowCount } = await client.query(
      `select from pg_stat_activity where ${BACKEND_ID} = $1 and wait_event_type is distinct from 'Client'`,
      [backend],
    );
    return rowCount === 1;
  } catch (error) {
    return systemErrorCode(error) === TOO_MANY_CONNECTIONS;
  } finally {
    void client.end();
  }
}
