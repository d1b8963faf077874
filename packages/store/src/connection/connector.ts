import { SECOND_MS } from '@yakan/core-model';
import pg from 'pg';
import { databaseCauseOf, databaseUnavailable } from './database-errors.ts';
import { encryptionsFor } from './database-tls.ts';
import { parseDatabaseUrl } from './database-url.ts';
import { type Attempt, FailedAttempt, ServerClient } from './server-client.ts';

const CONNECT_TIMEOUT_SECONDS = 10;

export type PooledClient = pg.PoolClient & ServerClient;

/** A pool that opens connections as libpq does: at each host in turn, with and without TLS as `sslmode` says. */
export class Connector {
  private readonly pool: pg.Pool;
  /** The host that answered last comes first. */
  private attempts: readonly Attempt[];
  /** What the pool makes its next client for. */
  private next?: Attempt;

  /** Throws if the URL is wrong. */
  constructor(text: string, config: pg.PoolConfig) {
    const url = parseDatabaseUrl(text);
    const { hosts, parameters } = url;
    this.attempts = hosts.flatMap((host) =>
      encryptionsFor(host, parameters).map((isEncrypted) => ({ url, host, isEncrypted })),
    );
    const next = (): Attempt => this.next as Attempt;
    this.pool = new pg.Pool({
      ...config,
      connectionTimeoutMillis: (Number(parameters.connect_timeout) || CONNECT_TIMEOUT_SECONDS) * SECOND_MS,
      Client: class extends ServerClient {
        constructor() {
          super(next(), config);
        }
      },
    });
    // The pool drops an idle connection that breaks, and the next query reports the outage if it lasts.
    this.pool.on('error', () => undefined);
    this.pool.on('connect', (client) => {
      const { host } = own(client).attempt;
      this.attempts = this.attempts.toSorted((a, b) => Number(b.host === host) - Number(a.host === host));
    });
  }

  async connect(): Promise<PooledClient> {
    const failures: FailedAttempt[] = [];
    const isUntried = (attempt: Attempt): boolean =>
      !failures.some(
        (each) => each.attempt === attempt || (each.blame === 'host' && each.attempt.host === attempt.host),
      );
    // A caller that had to queue is given the attempt of another, so some may come twice.
    for (let tries = 2 * this.attempts.length; tries > 0 && this.attempts.some(isUntried); tries--) {
      this.next = this.attempts.find(isUntried);
      try {
        return own(await this.pool.connect());
      } catch (error) {
        failures.push(failureIn(error));
      }
    }
    throw ((failures.find(({ blame }) => blame !== 'no-tls') ?? failures[0]) as FailedAttempt).reason;
  }

  end(): Promise<void> {
    return this.pool.end();
  }
}

function own(client: pg.PoolClient): PooledClient {
  if (client instanceof ServerClient) return client;
  throw new Error('the pool has made a client of another class');
}

/** Throws any other error, such as that of a pool which is full. */
function failureIn(error: unknown): FailedAttempt {
  if (error instanceof FailedAttempt) return error;
  // The pool wraps the error of a connection that it timed out.
  const cause = error instanceof Error ? error.cause : undefined;
  if (!(cause instanceof FailedAttempt)) throw error;
  return new FailedAttempt(
    cause.attempt,
    databaseUnavailable(cause.attempt.host, databaseCauseOf(error)),
    'host',
  );
}
