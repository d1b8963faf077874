import { Socket } from 'node:net';
import { SECOND_MS, YakanError } from '@yakan/core-model';
import { Kysely, PostgresDialect, sql, type PostgresPool, type PostgresPoolClient } from 'kysely';
import pg from 'pg';
import { Connector, type PooledClient } from './connector.ts';
import {
  databaseCauseOf,
  CONNECTION_LOST,
  databaseUnavailable,
  endsConnection,
  neverSent,
  type Server,
  serverOf,
} from './database-errors.ts';
import { BACKEND_ID, watchSilence } from './silence-watch.ts';
import { PreparedNames } from './statement.ts';
import { DeepSocket } from './unix-socket.ts';

/** The PostgreSQL schema of Yakan's tables, so that they can share a database with others. */
export const SCHEMA = 'yakan';

export const OLDEST_MAJOR = 14;
/** For queries, beside the one that each scheduler service keeps to itself. */
const SHARED_CONNECTIONS = 5;
/** A server that is cut off never answers the goodbye. */
const GOODBYE_MS = SECOND_MS;

export type Query = (
  text: string,
  parameters?: readonly unknown[],
) => Promise<{ readonly rows: readonly unknown[]; readonly rowCount: number | null }>;

export interface ConnectOptions {
  readonly ownedConnections?: number;
  /** There is one connection, and it is kept however long it is idle. */
  readonly single?: boolean;
  /** Prepares each new connection, or refuses it by throwing. */
  readonly admit?: (query: Query) => Promise<void>;
  /** Cuts every connection at once. */
  readonly signal?: AbortSignal;
}

/**
 * Connects on first use, and again after an outage. Whenever the server cannot be reached or the
 * connection breaks or goes silent, the query fails with `database-unavailable`; a commit may then have happened or not.
 */
export function connect<Schema>(url: string, options: ConnectOptions = {}): Kysely<Schema> {
  return new Kysely<Schema>({ dialect: new PostgresDialect({ pool: openPool(url, options) }) });
}

function openPool(url: string, options: ConnectOptions = {}): PostgresPool {
  const { ownedConnections = 0, single = false, admit, signal } = options;
  const types = new pg.TypeOverrides();
  // Identifiers, counts and epoch milliseconds all stay far below 2^53.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const sockets = new Set<Socket>();
  const cutAll = (): void => sockets.forEach((socket) => socket.destroy());
  signal?.addEventListener('abort', cutAll);
  const config: pg.PoolConfig = {
    ...(single ? { max: 1, idleTimeoutMillis: 0 } : { max: SHARED_CONNECTIONS + ownedConnections }),
    stream() {
      const socket = new DeepSocket();
      sockets.add(socket.once('close', () => sockets.delete(socket)));
      return socket;
    },
    types,
  };
  const pool = new Connector(url, config);
  /** The backends of broken connections. The server may not have noticed, and they may hold locks. */
  const abandoned = new Set<string>();
  const sessions = new WeakMap<PooledClient, PostgresPoolClient>();
  return {
    async connect() {
      let client: PooledClient | undefined;
      try {
        signal?.throwIfAborted();
        client = await pool.connect();
        const session = sessions.get(client) ?? (await openSession(client, abandoned, admit));
        sessions.set(client, session);
        return session;
      } catch (error) {
        client?.release(true);
        throw error instanceof YakanError
          ? error
          : databaseUnavailable(serverOf(url), databaseCauseOf(error));
      }
    },
    async end() {
      await pool.end();
      setTimeout(cutAll, GOODBYE_MS).unref();
    },
  };
}

async function openSession(
  client: PooledClient,
  abandoned: Set<string>,
  admit: ConnectOptions['admit'],
): Promise<PostgresPoolClient> {
  const { host } = client.attempt;
  const session: { backend?: string; awaited?: object; broken?: boolean } = {};
  const giveUp = (): void => {
    if (!session.broken && session.backend !== undefined) abandoned.add(session.backend);
    session.broken = true;
  };
  const isBroken = (): boolean => session.broken === true;
  client.on('error', giveUp);
  const { stream } = client.connection;
  if (stream instanceof Socket) watchSilence(stream, session, client.config);

  const prepared = new PreparedNames();
  const query: Query = async (text, parameters = []) => {
    if (isBroken()) throw neverSent(databaseUnavailable(host, CONNECTION_LOST));
    const answer = client.query({ name: prepared.nameOf(text), text, values: [...parameters] });
    session.awaited = answer;
    try {
      return await answer;
    } catch (error) {
      if (endsConnection(error)) giveUp();
      throw isBroken() ? databaseUnavailable(host, databaseCauseOf(error)) : error;
    } finally {
      if (session.awaited === answer) session.awaited = undefined;
    }
  };
  session.backend = await prepareSession(query, host);
  if (abandoned.size > 0) {
    const backends = [...abandoned];
    await query(
      `select pg_terminate_backend(pid, 1000) from pg_stat_activity where ${BACKEND_ID} = any($1)`,
      [backends],
    );
    for (const backend of backends) abandoned.delete(backend);
  }
  await admit?.(query);
  // Kysely's other form of `query` takes a cursor, which this dialect is not given.
  return {
    query: query as unknown as PostgresPoolClient['query'],
    release: () => client.release(session.broken),
  };
}

/** Gives the identity of the backend. */
async function prepareSession(query: Query, host: Server): Promise<string> {
  // A job is started once its dispatch is committed, so a commit must be on disk whatever the server's default.
  const { rows } = await query(`
    select current_setting('server_version_num')::int / 10000 as major,
           current_setting('server_encoding') as encoding,
           (select ${BACKEND_ID} from pg_stat_get_activity(pg_backend_pid())) as backend,
           set_config('search_path', '${SCHEMA}', false),
           case current_setting('synchronous_commit')
             when 'off' then set_config('synchronous_commit', 'on', false)
           end`);
  const server = rows[0] as { major: number; encoding: string; backend: string };
  checkServer(host, server);
  return server.backend;
}

export function checkServer(host: Server, { major, encoding }: { major: number; encoding: string }): void {
  if (major < OLDEST_MAJOR) {
    throw databaseUnavailable(
      host,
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
      host,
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
