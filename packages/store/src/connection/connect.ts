import { SECOND_MS, YakanError } from '@yakan/core-model';
import { Kysely, PostgresDialect, sql, type PostgresPool, type PostgresPoolClient } from 'kysely';
import pg from 'pg';
import {
  causeOf,
  CONNECTION_LOST,
  databaseUnavailable,
  endsConnection,
  neverSent,
} from './database-errors.ts';
import { PreparedNames } from './statement.ts';
import { DeepSocket } from './unix-socket.ts';

/** The PostgreSQL schema of Yakan's tables, so that they can share a database with others. */
export const SCHEMA = 'yakan';

const OLDEST_MAJOR = 14;
/** For queries, beside the one that each scheduler service keeps to itself. */
const SHARED_CONNECTIONS = 5;
const CONNECT_TIMEOUT_MS = 10 * SECOND_MS;

/**
 * Connects on first use, and again after an outage. Whenever the server cannot be reached or the
 * connection breaks, the query fails with `database-unavailable`; a commit may then have happened or not.
 */
export function connect<Schema>(url: string, { ownedConnections = 0 } = {}): Kysely<Schema> {
  return new Kysely<Schema>({ dialect: new PostgresDialect({ pool: openPool(url, ownedConnections) }) });
}

function openPool(url: string, ownedConnections = 0): PostgresPool {
  const types = new pg.TypeOverrides();
  // Identifiers, counts and epoch milliseconds all stay far below 2^53.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString: url,
    max: SHARED_CONNECTIONS + ownedConnections,
    fallback_application_name: 'yakan',
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10 * SECOND_MS,
    stream: () => new DeepSocket(),
    types,
  });
  // The pool drops an idle connection that breaks, and the next query reports the outage if it lasts.
  pool.on('error', () => undefined);

  const sessions = new WeakMap<pg.PoolClient, PostgresPoolClient>();
  return {
    async connect() {
      let client: pg.PoolClient | undefined;
      try {
        client = await pool.connect();
        const session = sessions.get(client) ?? (await openSession(client, url));
        sessions.set(client, session);
        return session;
      } catch (error) {
        client?.release(true);
        throw error instanceof YakanError ? error : databaseUnavailable(url, causeOf(error));
      }
    },
    end: () => pool.end(),
  };
}

async function openSession(client: pg.PoolClient, url: string): Promise<PostgresPoolClient> {
  let broken = false;
  client.on('error', () => (broken = true));
  await prepareSession(client, url);

  const prepared = new PreparedNames();
  async function query(text: string, parameters: readonly unknown[]): Promise<pg.QueryResult> {
    if (broken) throw neverSent(databaseUnavailable(url, CONNECTION_LOST));
    try {
      return await client.query({ name: prepared.nameOf(text), text, values: [...parameters] });
    } catch (error) {
      broken ||= endsConnection(error);
      throw broken ? databaseUnavailable(url, causeOf(error)) : error;
    }
  }
  // Kysely's other form of `query` takes a cursor, which this dialect is not given.
  return { query: query as unknown as PostgresPoolClient['query'], release: () => client.release(broken) };
}

async function prepareSession(client: pg.PoolClient, url: string): Promise<void> {
  // A job is started once its dispatch is committed, so a commit must be on disk whatever the server's default.
  const { rows } = await client.query<{ major: number; encoding: string }>(`
    select current_setting('server_version_num')::int / 10000 as major,
           current_setting('server_encoding') as encoding,
           set_config('search_path', '${SCHEMA}', false),
           case current_setting('synchronous_commit')
             when 'off' then set_config('synchronous_commit', 'on', false)
           end`);
  for (const server of rows) checkServer(url, server);
}

export function checkServer(url: string, { major, encoding }: { major: number; encoding: string }): void {
  if (major < OLDEST_MAJOR) {
    throw databaseUnavailable(
      url,
      { en: `version ${major} is too old`, ja: `バージョン ${major} には対応していません` },
      {
        en: `Use PostgreSQL ${OLDEST_MAJOR} or later.`,
        ja: `PostgreSQL ${OLDEST_MAJOR} 以降を使用してください。`,
      },
    );
  }
  // SQL_ASCII keeps bytes as they come. Any other encoding would refuse some users' characters in mid-batch.
  if (encoding !== 'UTF8' && encoding !== 'SQL_ASCII') {
    throw databaseUnavailable(
      url,
      { en: `its encoding is ${encoding}`, ja: `エンコーディングが ${encoding} です` },
      {
        en: "Create the database with ENCODING 'UTF8'.",
        ja: "ENCODING 'UTF8' を指定してデータベースを作成してください。",
      },
    );
  }
}

/** Fails with `database-unavailable` unless the server can be used now. */
export async function checkDatabase(url: string): Promise<void> {
  const pool = openPool(url);
  try {
    (await pool.connect()).release();
  } finally {
    await pool.end();
  }
}

export function isReachable<Schema>(db: Kysely<Schema>): Promise<boolean> {
  return sql`select`.execute(db).then(
    () => true,
    () => false,
  );
}
