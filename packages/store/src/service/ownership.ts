import { systemErrorCode, YakanError } from '@yakan/core-model';
import { sql } from 'kysely';
import type { Database } from '../schema.ts';

/**
 * One manager's right to write one scheduler service.
 *
 * Two things guard it. A session lock on a connection of its own keeps a second manager from
 * starting, and goes with the connection when the first one dies. The epoch is what makes it safe:
 * taking the lock raises it, and a commit that carries an older one is refused, whatever its sender
 * believes.
 */
export interface Ownership {
  readonly service: string;
  readonly epoch: number;
  /** The connection that holds the lock. */
  readonly db: Database;
  release(): Promise<void>;
}

const LOCK_CLASS = 0x79616b;

/** Long enough for PostgreSQL to notice that a killed manager's connection has gone. */
const LOCK_WAIT = '3s';
const LOCK_NOT_AVAILABLE = '55P03';

export function takeOwnership(pool: Database, service: string): Promise<Ownership> {
  return new Promise((resolve, reject) => {
    const session = pool.connection().execute(async (db) => {
      await lock(db, service);
      try {
        const { epoch } = await db
          .insertInto('services')
          .values({ name: service, epoch: 1 })
          .onConflict((conflict) => conflict.column('name').doUpdateSet({ epoch: sql`services.epoch + 1` }))
          .returning('epoch')
          .executeTakeFirstOrThrow();
        await new Promise<void>((done) => {
          const release = (): Promise<void> => {
            done();
            // A broken connection has already lost the lock.
            return session.catch(() => undefined);
          };
          resolve({ service, epoch, db, release });
        });
      } finally {
        await sql`select pg_advisory_unlock_all()`.execute(db);
      }
    });
    session.catch(reject);
  });
}

async function lock(db: Database, service: string): Promise<void> {
  try {
    await db.transaction().execute(async (tx) => {
      await sql`select set_config('lock_timeout', ${LOCK_WAIT}, true)`.execute(tx);
      await sql`select pg_advisory_lock(${LOCK_CLASS}, hashtext(${service}))`.execute(tx);
    });
  } catch (error) {
    throw systemErrorCode(error) === LOCK_NOT_AVAILABLE ? ownedByAnother(service) : error;
  }
}

export function ownedByAnother(service: string): YakanError {
  return new YakanError(
    'wrong-state',
    {
      en: `Another manager is running the scheduler service ${service} on this database.`,
      ja: `このデータベースのスケジューラーサービス ${service} は、別のマネージャーが実行しています。`,
    },
    {
      en: 'Stop that manager, or give this one other services with YAKAN_SERVICES.',
      ja: 'そのマネージャーを停止するか、YAKAN_SERVICES で別のサービスを指定してください。',
    },
  );
}
