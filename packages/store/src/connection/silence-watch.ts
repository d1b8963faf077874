/**
 * Tells a half-open connection from a slow query. No time limit can: a large commit may take minutes. So when
 * an answer is overdue, the server is asked on another connection whether the backend is still at work.
 */
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND_MS, systemErrorCode } from '@yakan/core-model';
import pg from 'pg';

const OVERDUE_MS = 2 * SECOND_MS;
/** For an answer that left the server just before it was asked. */
const IN_FLIGHT_MS = SECOND_MS;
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

/** Destroys the socket, and so fails the query, once it is certain that no answer will come. */
export function watchSilence(socket: Socket, session: WatchedSession, config: pg.ClientConfig): void {
  const check = async (): Promise<void> => {
    const { awaited, backend } = session;
    if (!awaited) return;
    const { bytesRead } = socket;
    if (backend === undefined) await sleep(SECOND_OPINION_MS, undefined, { ref: false });
    const isDead = backend === undefined || !(await isAtWork(backend, config));
    if (isDead) await sleep(IN_FLIGHT_MS, undefined, { ref: false });
    // If this process was held up meanwhile, what has arrived is read first.
    await new Promise(setImmediate);
    if (isDead && session.awaited === awaited && socket.bytesRead === bytesRead)
      socket.destroy(new Error('the connection has gone silent'));
    else socket.setTimeout(OVERDUE_MS);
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
