/**
 * Which of several managers is the active one. Only the database decides, and only by its own clock.
 *
 * The lease is a set of locks, one for each scheduler service, on a session that PostgreSQL ends when it has
 * been idle for the length of the lease. Whoever gets the locks next ends every other connection of the
 * manager before it, and a manager opens a new one only while it holds them. So once a term has begun, no
 * statement of an earlier term can run, whichever table it is for.
 *
 * A lease that lapses does not end a term. Its holder locks again, and carries on unless the database shows
 * that another term has begun meanwhile.
 */
import { randomUUID } from 'node:crypto';
import { YakanError } from '@yakan/core-model';
import { CompiledQuery, sql } from 'kysely';
import { connect, type Query } from '../connection/connect.ts';
import { databaseUnavailable, serverOf } from '../connection/database-errors.ts';
import type { Database, Schema } from '../schema.ts';
import { endWorkers, markWorker, tryLocks, unlock } from './locks.ts';

export interface LeaseOptions {
  readonly databaseUrl: string;
  readonly services: readonly string[];
  readonly homeId: string;
  readonly leaseMs: number;
}

/** One manager's time as the active one. */
export interface Term {
  /** It works only until the next term begins. */
  readonly db: Database;
  /** Aborts once it is known that the next has begun. */
  readonly replaced: AbortSignal;
  /** Resolves if the database says, after the call, that the term goes on. */
  confirm(): Promise<void>;
  /** Lets a standby take over at once. */
  resign(): Promise<void>;
}

export class Lease {
  /** The session that holds the locks. Any statement on it renews the lease. */
  readonly db: Database;
  private readonly closing = new AbortController();
  private held?: { readonly id: string; readonly replaced: AbortController };
  private renewal: Promise<void> = Promise.resolve();
  private nextRenewal?: Promise<void>;

  constructor(private readonly options: LeaseOptions) {
    const { signal } = this.closing;
    this.db = connect(options.databaseUrl, { single: true, signal, admit: (query) => this.admit(query) });
  }

  /** Begins a term, unless another manager has one of the services. */
  tryTake(): Promise<Term | undefined> {
    const { services } = this.options;
    return this.db.connection().execute(async (db) => {
      const query = queryOn(db);
      if (!(await tryLocks(query, 'lease', services))) return undefined;
      const held = { id: randomUUID(), replaced: new AbortController() };
      try {
        await endWorkers(query, services);
        await db
          .insertInto('services')
          .values(services.map((name) => ({ name, term: held.id })))
          .onConflict((conflict) => conflict.column('name').doUpdateSet({ term: held.id }))
          .execute();
      } catch (error) {
        await unlock(query, 'lease', services);
        throw error;
      }
      this.held = held;
      return this.termOf(held.replaced);
    });
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.db.destroy();
  }

  private termOf(replaced: AbortController): Term {
    const { databaseUrl, services } = this.options;
    const { signal } = replaced;
    const confirm = async (): Promise<void> => {
      signal.throwIfAborted();
      await this.renew().finally(() => signal.throwIfAborted());
    };
    const db = connect<Schema>(databaseUrl, {
      ownedConnections: services.length,
      signal,
      // In this order: a manager that takes over after the confirmation finds the mark.
      admit: (query) => markWorker(query, services).then(confirm),
    });
    const resign = async (): Promise<void> => {
      await db.destroy();
      if (signal.aborted) return;
      this.held = undefined;
      replaced.abort(standingBy());
      // A session that has broken has lost its locks already.
      await unlock(queryOn(this.db), 'lease', services).catch(() => undefined);
    };
    return { db, replaced: signal, confirm, resign };
  }

  /** Callers share a round trip, but never one that began before they asked. */
  private renew(): Promise<void> {
    const ask = async (): Promise<void> => {
      await sql`select`.execute(this.db);
    };
    const begin = (): Promise<void> => {
      this.nextRenewal = undefined;
      // The first try may be what finds out that the session has ended.
      return (this.renewal = ask().catch(ask));
    };
    return (this.nextRenewal ??= this.renewal.then(begin, begin));
  }

  /** A new session is of use only if it holds all that the last one did. */
  private async admit(query: Query): Promise<void> {
    const { databaseUrl, services, homeId, leaseMs } = this.options;
    await query(`set idle_session_timeout = ${leaseMs}`);
    if (!(await tryLocks(query, 'presence', [homeId]))) throw homeInUse();
    const { held } = this;
    if (!held) return;
    const isLocked = await tryLocks(query, 'lease', services);
    const others = await query('select from services where name = any($1) and term <> $2', [
      services,
      held.id,
    ]);
    if (others.rowCount !== 0) {
      this.held = undefined;
      held.replaced.abort(standingBy());
      if (isLocked) await unlock(query, 'lease', services);
    } else if (!isLocked) {
      const cause = { en: 'another manager is taking over', ja: '別のマネージャーが引き継ぎ中です' };
      throw databaseUnavailable(serverOf(databaseUrl), cause);
    }
  }
}

function queryOn(db: Database): Query {
  return async (text, parameters = []) => {
    const { rows } = await db.executeQuery(CompiledQuery.raw(text, [...parameters]));
    return { rows, rowCount: rows.length };
  };
}

export function standingBy(): YakanError {
  return new YakanError(
    'not-running',
    {
      en: 'This manager is a standby: another one is running its scheduler services.',
      ja: 'このマネージャーは待機系です。スケジューラーサービスは別のマネージャーが実行しています。',
    },
    {
      en: 'List every manager in YAKAN_URL, separated by commas.',
      ja: 'YAKAN_URL に、すべてのマネージャーをコンマで区切って指定してください。',
    },
  );
}

function homeInUse(): YakanError {
  return new YakanError(
    'wrong-state',
    {
      en: 'Another manager of this home, or of a copy of it, is using the database.',
      ja: 'このホーム（またはそのコピー）の別のマネージャーが、データベースを使用しています。',
    },
    {
      en: 'A standby needs a home of its own. Start from an empty folder, and copy only its configuration.',
      ja: '待機系には専用のホームが必要です。空のフォルダーを用意し、設定だけをコピーしてください。',
    },
  );
}
