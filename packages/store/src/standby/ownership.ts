import { YakanError } from '@yakan/core-model';
import { sql } from 'kysely';
import type { Database } from '../schema.ts';

/**
 * The right of one engine loop to write one scheduler service. Taking it raises the epoch, and a commit
 * that carries an older one is refused, whatever its sender believes. Which manager may take it is the
 * business of the lease.
 */
export interface Ownership {
  readonly service: string;
  readonly epoch: number;
  /** A connection of its own, so that no query holds up a commit. */
  readonly db: Database;
  release(): Promise<void>;
}

export function takeOwnership(pool: Database, service: string): Promise<Ownership> {
  return new Promise((resolve, reject) => {
    const session = pool.connection().execute(async (db) => {
      const { epoch } = await db
        .insertInto('services')
        .values({ name: service, epoch: 1 })
        .onConflict((conflict) => conflict.column('name').doUpdateSet({ epoch: sql`services.epoch + 1` }))
        .returning('epoch')
        .executeTakeFirstOrThrow();
      await new Promise<void>((done) => {
        const release = (): Promise<void> => {
          done();
          return session.catch(() => undefined);
        };
        resolve({ service, epoch, db, release });
      });
    });
    session.catch(reject);
  });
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
