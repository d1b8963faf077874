import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { sql } from 'kysely';
import { startEmbeddedDatabase } from '../../packages/service/src/database/embedded-database.ts';
import { connect } from '../../packages/store/src/connection/connect.ts';
import { withLock } from '../../packages/system/src/locks/lock.ts';
import { testRunDir } from './folders.ts';

/** The URL of an empty database on the server that the whole run shares. */
export async function createTestDatabase(): Promise<string> {
  const dir = testRunDir();
  const server = await withLock(dir, 'server', () =>
    startEmbeddedDatabase({ dir: join(dir, 'database'), durable: false }),
  );
  const name = `test_${randomBytes(6).toString('hex')}`;
  await query(server.url, `create database ${name}`);
  return server.url.replace('/postgres?', `/${name}?`);
}

/** Runs SQL on a connection of its own, and gives the rows. */
export async function query(url: string, text: string): Promise<unknown[]> {
  const db = connect(url);
  try {
    return (await sql.raw(text).execute(db)).rows;
  } finally {
    await db.destroy();
  }
}
