import { sql } from 'kysely';
import type { Database } from '../schema.ts';

export interface ServerFacts {
  readonly version: string;
  /** The settings that are off, and without which a power cut loses commits. */
  readonly unsafeSettings: readonly string[];
  /** The server's clock, in milliseconds since the epoch. */
  readonly now: number;
}

export async function serverFacts(db: Database): Promise<ServerFacts> {
  return db
    .selectNoFrom([
      sql<string>`current_setting('server_version')`.as('version'),
      sql<
        string[]
      >`array(select name from unnest(array['fsync', 'full_page_writes']) name where current_setting(name) = 'off')`.as(
        'unsafeSettings',
      ),
      sql<number>`(extract(epoch from clock_timestamp()) * 1000)::bigint`.as('now'),
    ])
    .executeTakeFirstOrThrow();
}
