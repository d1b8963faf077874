import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MINUTE_MS } from '@yakan/core-model';
import { query } from '../../../../test/support/database.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { net, unit } from '../../../scheduler/src/engine.fixture.ts';
import { TestManager } from '../manager.fixture.ts';

let manager: TestManager;
afterEach(() => manager.stop());

const shell = (name: string, text: string, ...keys: string[]) => unit(name, 'j', `te="${text}"`, ...keys);
/** Leaves its name in the file `marks`, which shows whether anything ran twice. */
const marking = (name: string, rest = 'true', ...keys: string[]) =>
  shell(name, `echo ${name} >> marks; ${rest}`, ...keys);
const UNTIL_GO = 'until [ -e go ]; do sleep 0.02; done';

const file = (name: string) => join(manager.dir, name);
const marks = () => (existsSync(file('marks')) ? readFileSync(file('marks'), 'utf8').trim().split('\n') : []);
const ended = async (execId: string, service?: string) =>
  (await manager.call('runs/wait', { execId, service })).status;
const unitOf = async (path: string) => (await manager.call('runs/get', { unit: path })).run.units[0];
const sql = (text: string) => query(manager.databaseUrl, text);
const count = async (table: string) => (await sql(`select count(*) from ${table}`))[0].count;

it('keeps the code of a job that ends while the manager is away, and goes on from there', async () => {
  manager = await TestManager.start();
  await manager.define(
    net('net', 'a>b', marking('a', `${UNTIL_GO}; touch over; exit 3`, 'wth=0', 'tho=3'), marking('b')),
  );
  const execId = await manager.enter('/net');
  await waitFor(() => marks().length);
  await manager.stopManager();
  writeFileSync(file('go'), '');
  await waitFor(() => existsSync(file('over')));
  await manager.startManager();

  expect(await ended(execId)).toBe('warning');
  expect(await unitOf('/net/a')).toMatchObject({ code: 3 });
  expect(marks()).toEqual(['a', 'b']);
});

it('keeps its timers across a restart', async () => {
  manager = await TestManager.start();
  await manager.define(
    net('net', 'sd=en', 'st=22:00', marking('a', '[ $(wc -l < marks) = 2 ]', 'abr=y', 'rei=5')),
  );
  const execId = await manager.enter('/net', { timing: { kind: 'planned' } });
  await manager.stopManager();
  await manager.startManager();
  manager.clock.set('2027-05-10T22:00:00+09:00');
  await waitFor(async () => (await unitOf('/net/a')).attempts[0]?.status === 'abnormal');
  await manager.stopManager();
  await manager.startManager();
  manager.clock.advance(5 * MINUTE_MS);

  expect(await ended(execId)).toBe('normal');
  expect((await unitOf('/net/a')).attempts).toMatchObject([{ code: 1 }, { code: 0 }]);
  expect(await count('timers')).toBe(0);
});

it('kills the whole process group when etm runs out', async () => {
  manager = await TestManager.start();
  await manager.define(
    net('net', shell('a', "(trap '' TERM; exec sleep 600) & echo $! > child; wait", 'etm=1')),
  );
  const execId = await manager.enter('/net');
  await waitFor(async () => (await unitOf('/net/a')).status === 'running');
  const child = await waitFor(() => existsSync(file('child')) && Number(readFileSync(file('child'), 'utf8')));
  manager.clock.advance(MINUTE_MS);

  expect(await ended(execId)).toBe('abnormal');
  expect(await unitOf('/net/a')).toMatchObject({ status: 'kill', code: -1 });
  await waitFor(
    () => !existsSync(`/proc/${child}/stat`) || /\) Z /.test(readFileSync(`/proc/${child}/stat`, 'utf8')),
  );
});

it('dispatches nothing that it could not commit', async () => {
  manager = await TestManager.start();
  await manager.define(net('net', marking('a')));
  await sql('alter table dispatches add constraint refused check (false)');
  await expect(manager.enter('/net')).rejects.toThrow('refused');
  await sql('alter table dispatches drop constraint refused');

  expect(await ended(await manager.enter('/net'))).toBe('normal');
  expect(marks()).toEqual(['a']);
  expect(await sql('select exec_id from runs')).toEqual([{ exec_id: '@A100' }]);
});

it('carries on when its connections are cut, without failing the request that finds out', async () => {
  manager = await TestManager.start();
  await manager.define(net('net', marking('a')));
  await sql(
    'select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()',
  );

  expect(await ended(await manager.enter('/net'))).toBe('normal');
  expect(marks()).toEqual(['a']);
});

it('has a commit refused once the epoch has moved on', async () => {
  manager = await TestManager.start();
  await sql('update services set epoch = epoch + 1');
  await manager.define(net('net'));

  expect(manager.errors).toMatchObject([{ err: { message: expect.stringContaining('Another manager') } }]);
  expect(await sql('select epoch from services')).toEqual([{ epoch: 3 }]);
});

it('deletes the rows and the files of generations beyond rg, and old log entries', async () => {
  manager = await TestManager.start({ logDays: 1 });
  await manager.define(net('net', 'rg=2', shell('a', 'echo out; echo err >&2')));
  for (let run = 0; run < 4; run++) await ended(await manager.enter('/net'));

  await waitFor(async () => (await count('outputs')) === 2);
  expect(
    readdirSync(manager.outputDir)
      .map((name) => name.replace(/AJSROOT1\.(\w+).*\./, '$1.'))
      .sort(),
  ).toEqual(['A102.err', 'A102.std', 'A103.err', 'A103.std']);
  expect([await count('runs'), await count('unit_runs')]).toEqual([2, 2]);
  expect(await count('scheduler_log')).toBeGreaterThan(0);
  manager.clock.advance(25 * 60 * MINUTE_MS);
  await waitFor(async () => (await count('scheduler_log')) === 0);
  await waitFor(async () => (await count('definitions')) === (await count('units')));
});

it('stores any text that a definition may hold', async () => {
  manager = await TestManager.start();
  const text = String.raw`printf %s '髙①{a,b}\u0000\\ NULL' > marks`;
  await manager.define(net("o'{x}\\%_", shell('NULL', text)));
  await manager.stopManager();
  await manager.startManager();

  expect(await ended(await manager.enter("/o'{x}\\%_"))).toBe('normal');
  expect(marks()).toEqual([String.raw`髙①{a,b}\u0000\\ NULL`]);
});

it("delivers a connector's call to another service, across a restart", async () => {
  manager = await TestManager.start({ services: ['ONE', 'TWO'] });
  const elsewhere = (service: string) => ['ncex=y', 'nchn="manager"', `ncsv=${service}`];
  await manager.define(
    net('main', 'a>con>c', marking('a'), unit('con', 'nc', 'ncr=/target', ...elsewhere('TWO')), marking('c')),
    'ONE',
  );
  await manager.define(
    net('target', 'ncl=y', 'ncs=y', 'ncn=/main/con', ...elsewhere('ONE'), marking('b')),
    'TWO',
  );
  const execId = await manager.enter('/main', { service: 'ONE' });
  await waitFor(async () => (await count('connector_calls')) === 1);
  await manager.stopManager();
  await manager.startManager();
  await manager.enter('/target', { service: 'TWO' });

  expect(await ended(execId, 'ONE')).toBe('normal');
  expect(marks()).toEqual(['a', 'b', 'c']);
  expect([await count('connector_calls'), await count('service_messages')]).toEqual([0, 0]);
});

it('notices by itself that a clock which was far ahead has been put right', async () => {
  manager = await TestManager.start();
  await manager.define(net('net', 'sd=en', 'st=22:00', 'cy=(1,m)', marking('a')));
  await manager.enter('/net', { timing: { kind: 'planned' } });
  const next = async () =>
    (await manager.call('runs/get', { unit: '/net', otherwise: 'next' })).run.executionDate;
  manager.clock.set('2028-05-01T09:00:00+09:00');
  await waitFor(async () => (await next()) === '2028-05-10');
  await manager.stopManager();
  await manager.startManager();
  manager.clock.set('2027-05-10T09:05:00+09:00');

  await waitFor(async () => (await next()) === '2027-05-10');
  expect(marks()).toEqual([]);
});
