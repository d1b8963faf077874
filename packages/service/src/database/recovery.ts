import { SECOND_MS, systemErrorCode } from '@yakan/core-model';
import { DeepSocket } from '@yakan/store';
import pg from 'pg';

const ANSWER_TIMEOUT_MS = 10 * SECOND_MS;
/** The SQLSTATEs `crash_shutdown` and `cannot_connect_now`. */
const RECOVERING = ['57P02', '57P03'];

/**
 * When one of its processes dies, a server restarts the others and recovers, while its lock file goes on
 * saying that it is ready. Any other failure to connect is left to whoever needs the connection.
 */
export async function isRecovering(url: string): Promise<boolean> {
  const client = new pg.Client({
    connectionString: url,
    connectionTimeoutMillis: ANSWER_TIMEOUT_MS,
    stream: () => new DeepSocket(),
  });
  client.on('error', () => undefined);
  try {
    await client.connect();
    await client.end();
    return false;
  } catch (error) {
    return RECOVERING.includes(systemErrorCode(error) ?? '');
  }
}
