import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { sql } from 'kysely';
import { createTestDatabase, query } from '../../../../test/support/database.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { checkServer, connect } from './connect.ts';

const END_OTHERS = `select pg_terminate_backend(pid, 10000) from pg_stat_activity
  where datname = current_database() and pid <> pg_backend_pid()`;

describe('connect', () => {
  it('reads bigint as a number, in the schema of Yakan', async () => {
    const rows = await query(
      await createTestDatabase(),
      "select 1798000000000::int8 as at, current_setting('search_path') as path",
    );
    expect(rows).toEqual([{ at: 1798000000000, path: 'yakan' }]);
  });

  it('commits synchronously even where the server would not', async () => {
    const url = `${await createTestDatabase()}&options=-c%20synchronous_commit%3Doff`;
    expect(await query(url, 'show synchronous_commit')).toEqual([{ synchronous_commit: 'on' }]);
  });

  it('names host, port and cause, and never the password', async () => {
    const server = createServer((socket) => socket.resume().end()).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address() as AddressInfo;
    const url = `postgres://me:s3cret@127.0.0.1:${port}/jobs`;
    const start = `Cannot use the PostgreSQL database at 127.0.0.1:${port}:`;

    await expect(query(url, 'select')).rejects.toMatchObject({
      code: 'database-unavailable',
      message: `${start} Connection terminated unexpectedly`,
    });
    await once(server.close(), 'close');
    await expect(query(url, 'select')).rejects.toMatchObject({
      message: `${start} connection refused (ECONNREFUSED)`,
    });
  });

  it('reports a missing socket folder of any length', async () => {
    const url = `postgres://me@localhost/jobs?host=/${'missing/'.repeat(20)}`;
    await expect(query(url, 'select')).rejects.toThrow(/Cannot use .*ENOENT/);
  });

  it('reports a connection lost in a transaction, and goes on with a new one', async () => {
    const url = await createTestDatabase();
    const db = connect(url);
    const interrupted = db.transaction().execute(async (tx) => {
      await query(url, END_OTHERS);
      await sql`select 1`.execute(tx);
    });
    await expect(interrupted).rejects.toMatchObject({ code: 'database-unavailable' });
    expect((await sql`select 1 as one`.execute(db)).rows).toEqual([{ one: 1 }]);

    await query(url, END_OTHERS);
    const { rows } = await waitFor(() => sql`select 2 as two`.execute(db).catch(() => undefined));
    expect(rows).toEqual([{ two: 2 }]);
    await db.destroy();
  });

  it('leaves the errors of a statement as they are', async () => {
    await expect(query(await createTestDatabase(), 'select 1 / 0')).rejects.toMatchObject({ code: '22012' });
  });

  it('refuses an old server and a narrow encoding', () => {
    const host = { label: '127.0.0.1:5432' };
    expect(() => checkServer(host, { major: 13, encoding: 'UTF8' })).toThrow('version 13 is too old');
    expect(() => checkServer(host, { major: 14, encoding: 'EUC_JP' })).toThrow('its encoding is EUC_JP');
    expect(() => checkServer(host, { major: 14, encoding: 'UTF8' })).not.toThrow();
  });
});
