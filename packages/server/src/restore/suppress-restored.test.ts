import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { connect, loadSnapshot, migrate, readSnapshot } from '@yakan/store';
import { createTestDatabase, query } from '../../../../test/support/database.ts';
import { net, shellJob } from '../../../../test/support/definitions.ts';
import { createTestFolder } from '../../../../test/support/folders.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { startWebhookReceiver } from '../actions/receivers.fixture.ts';
import { TestManager } from '../manager.fixture.ts';
import { newKeyFile } from '../secrets/key-file.fixture.ts';
import { suppressRestored } from './suppress-restored.ts';

const MIGRATIONS = fileURLToPath(new URL('../../../../migrations', import.meta.url));

/** Gives the URL of the copy, and what `finish` gave. `meanwhile` comes after the snapshot's moment. */
async function copyOf(
  url,
  { migrationsDir = MIGRATIONS, finish = async () => ({}), meanwhile = async () => [] },
) {
  const copy = await createTestDatabase();
  const [from, to] = [connect(url), connect(copy)];
  try {
    const result = await readSnapshot(from, async (snapshot) => {
      await meanwhile();
      return loadSnapshot(to, snapshot, { migrationsDir, replace: false, finish });
    });
    return { copy, result };
  } finally {
    await Promise.all([from.destroy(), to.destroy()]);
  }
}

it('copies a table that a later release adds, as of one moment, and migrates it further', async () => {
  const migrationsDir = createTestFolder();
  cpSync(MIGRATIONS, migrationsDir, { recursive: true });
  const addMigration = (text) =>
    writeFileSync(
      join(migrationsDir, `${String(readdirSync(migrationsDir).length + 1).padStart(4, '0')}_later.sql`),
      text,
    );
  addMigration(`create table later (
    id bigint generated always as identity primary key, parent bigint references later, body json, at timestamptz,
    tags text[], bytes bytea, twice bigint generated always as (id * 2) stored)`);
  const url = await createTestDatabase();
  const db = connect(url);
  await migrate(db, migrationsDir).finally(() => db.destroy());
  await query(
    url,
    String.raw`insert into later (parent, body, at, tags, bytes)
      select nullif(3001 - n, 1), '{"b": "\u0000\\ 夜間\u2028", "a": null}', clock_timestamp(), '{"a,b",NULL,""}', '\x00ff'
      from generate_series(1, 3000) n`,
  );
  const everything = 'select row(id, parent, body, at, tags, bytes, twice)::text from later order by id';
  const before = await query(url, everything);

  addMigration('alter table later add column added int default 7');
  const meanwhile = () => query(url, 'update later set at = null; insert into later default values');
  const { copy } = await copyOf(url, { migrationsDir, meanwhile });
  expect(await query(copy, everything)).toEqual(before);
  expect(await query(copy, 'insert into later default values returning id, added')).toEqual([
    { id: 3002, added: 7 },
  ]);
  await expect(query(copy, 'insert into later (parent) values (0)')).rejects.toThrow('foreign key');
});

it('sends no alert again that was waiting, or whose event had not been read', async () => {
  const hook = await startWebhookReceiver();
  const keyFile = newKeyFile();
  const original = await TestManager.start({ keyFile });
  const failOn = async (manager, name) => {
    await manager.define(net(name, shellJob('load', 'exit 8')));
    await manager.enter(`/${name}`);
  };
  const statuses = async (manager) =>
    (await manager.call('actions/results', {})).results.map(({ status }) => status);
  await original.call('alerts/add', { to: { webhook: hook.origin } });
  hook.answers.push(503);
  await failOn(original, 'old');
  await waitFor(() => hook.requests.length === 1);
  await original.stop();
  await query(original.databaseUrl, 'update action_state set last_serial = 0');

  const now = original.clock.now();
  const { copy, result } = await copyOf(original.databaseUrl, {
    finish: (tx) => suppressRestored(tx, { takenAt: now, now, user: 'tester', resume: false }),
  });
  expect(result).toEqual({ services: ['AJSROOT1'], droppedActions: 1, passedEvents: expect.any(Number) });
  const [{ epoch }] = await query(copy, 'select epoch from services');
  expect(epoch).toBeGreaterThan(Date.parse('2020-01-01'));

  const restored = await TestManager.start({
    databaseUrl: copy,
    keyFile,
    now: '2027-05-11T09:00:00+09:00',
  });
  try {
    await restored.call('services/suppress', { suppressed: false });
    await failOn(restored, 'new');
    await waitFor(async () => (await statuses(restored)).includes('ended'));
    expect(await statuses(restored)).toEqual(['unknown', 'ended']);
    expect(hook.requests).toHaveLength(2);
  } finally {
    await Promise.all([restored.stop(), hook.close()]);
  }
});
