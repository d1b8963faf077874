import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MINUTE_MS } from '@yakan/core-model';
import { connect, Lease } from '@yakan/store';
import { sql } from 'kysely';
import { databaseProxy } from '../../../../test/support/database-proxy.ts';
import { createTestDatabase, query } from '../../../../test/support/database.ts';
import { net, shellJob } from '../../../../test/support/definitions.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { TestManager, type TestManagerOptions } from '../manager.fixture.ts';

let databaseUrl: string;
const cleanups: (() => unknown)[] = [];
beforeEach(async () => (databaseUrl = await createTestDatabase()));
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

async function start(options: TestManagerOptions = {}) {
  const manager = await TestManager.start({ databaseUrl, agent: false, ...options });
  cleanups.push(() => manager.stop());
  return manager;
}

const SECOND_HOME = { homeId: 'second', agentToken: 'second-agent-token' };
const roleOf = async (manager: TestManager) => (await manager.call('manager/status', {})).role;

function lease(homeId: string, services: string[], leaseMs = MINUTE_MS) {
  const made = new Lease({ databaseUrl, services, homeId, leaseMs });
  cleanups.push(() => made.close());
  return made;
}

it('ends the open transaction of a lapsed term, and refuses all that it tries later', async () => {
  await (await start()).stop();
  const old = await lease('old', ['A'], 300).tryTake();
  const open = await old.db.startTransaction().execute();
  await sql`update event_counter set last_serial = 99`.execute(open);

  const next = lease('next', ['A']);
  const term = await waitFor(() => next.tryTake());
  await expect(open.commit().execute()).rejects.toMatchObject({ code: 'database-unavailable' });
  await expect(old.confirm()).rejects.toThrow('standby');
  await expect(sql`update event_counter set last_serial = 99`.execute(old.db)).rejects.toThrow('standby');
  expect((await sql`select from event_counter where last_serial = 99`.execute(term.db)).rows).toEqual([]);
  await term.resign();
});

it('takes all of its services or none, beside managers of others', async () => {
  await (await start()).stop();
  expect(await lease('one', ['B']).tryTake()).toBeDefined();
  expect(await lease('two', ['A', 'B']).tryTake()).toBeUndefined();
  expect(await lease('three', ['A', 'C']).tryTake()).toBeDefined();
});

it('carries on in the same term when its event loop was blocked past the lease', async () => {
  const manager = await start({ leaseMs: 300 });
  const before = await query(databaseUrl, 'select term, epoch from services');
  const defined = manager.define(net('net'));
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600);
  await defined;

  expect(await query(databaseUrl, 'select term, epoch from services')).toEqual(before);
  expect(manager.errors).toEqual([]);
});

it("never gives one home's attempt to the agent of another, and gives up on it in the end", async () => {
  const first = await start();
  await first.define(net('net', shellJob('a', 'echo ran >> marks')));
  const placed = await first.enter('/net');
  await first.stop();

  const second = await start({ homeId: 'second', agent: true });
  await second.define(net('other', shellJob('b', 'true')));
  expect(await second.call('runs/wait', { execId: await second.enter('/other') })).toMatchObject({
    status: 'normal',
  });
  expect(existsSync(join(second.dir, 'marks'))).toBe(false);
  second.clock.advance(11 * MINUTE_MS);
  expect(await second.call('runs/wait', { execId: placed })).toMatchObject({ status: 'abnormal' });
  expect(existsSync(join(second.dir, 'marks'))).toBe(false);
});

it('makes a cold start only at once, and never again at a takeover', async () => {
  const first = await start({ startMode: 'cold' });
  await expect(start({ ...SECOND_HOME, startMode: 'cold' })).rejects.toThrow('Another manager is running');
  await first.define(net('net', shellJob('a', 'echo ran >> marks')));
  const execId = await first.enter('/net');

  await query(databaseUrl, "update services set term = 'of another manager'");
  await query(
    databaseUrl,
    'select pg_terminate_backend(pid) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()',
  );
  await waitFor(
    async () => (await query(databaseUrl, "select from services where term <> 'of another manager'")).length,
  );
  await first.startAgent();

  expect(await first.call('runs/wait', { execId })).toMatchObject({ status: 'normal' });
  expect(readFileSync(join(first.dir, 'marks'), 'utf8')).toBe('ran\n');
});

it('refuses a copy of a home, or of its agent token, beside the original', async () => {
  await start();
  await expect(start({ leaseMs: 100 })).rejects.toThrow('a copy of it');
  await expect(start({ homeId: 'second' })).rejects.toThrow('agent-token');
});

it('is replaced when it is cut off from the database, and then stands by', async () => {
  const proxy = await databaseProxy(databaseUrl);
  const first = await start({ databaseUrl: proxy.url, leaseMs: 2000 });
  cleanups.push(() => proxy.close());
  await first.define(net('net'));
  const second = await start(SECOND_HOME);
  expect(await roleOf(second)).toBe('standby');
  const version = `${second.url}/ajs/api/v1/version`;
  const refused = await fetch(`${version}?manager=x`, { headers: { 'accept-language': 'ja' } });
  expect(refused.status).toBe(503);
  expect(await refused.json()).toMatchObject({
    role: 'standby',
    errorSource: version,
    message: expect.stringContaining('待機系'),
    messageID: 'KNAK9503-E',
    application: 'ajs',
  });

  proxy.partition();
  const stale = first.call('units/list', { unit: '/' }).catch((error) => error);
  await waitFor(async () => (await roleOf(second)) === 'active');
  proxy.heal('reset');
  expect(['not-running', 'database-unavailable']).toContain((await stale).code);
  await waitFor(async () => (await roleOf(first)) === 'standby');
  expect(await roleOf(second)).toBe('active');
});

it('tells a silent connection from a slow query, and ends the backend with its locks', async () => {
  const proxy = await databaseProxy(databaseUrl);
  const [db, patient] = [connect(proxy.url), connect(databaseUrl)];
  cleanups.push(
    () => proxy.close(),
    () => db.destroy(),
    () => patient.destroy(),
  );
  const slow = sql`select 1 as done from pg_sleep(3.5)`.execute(patient);
  await sql`select pg_advisory_lock(1)`.execute(db);
  proxy.leaveHalfOpen();

  await expect(sql`select`.execute(db)).rejects.toThrow('gone silent');
  expect((await sql`select pg_try_advisory_lock(1) as free`.execute(db)).rows).toEqual([{ free: true }]);
  expect((await slow).rows).toEqual([{ done: 1 }]);
});
