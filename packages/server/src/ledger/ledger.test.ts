import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect, loadSnapshot, readSnapshot } from '@yakan/store';
import { createTestDatabase, query } from '../../../../test/support/database.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { credentials, DAILY, job, net as keeping } from '../jp1-rest/web-api.fixture.ts';
import { TestManager } from '../manager.fixture.ts';

const MIGRATIONS = join(import.meta.dirname, '../../../../migrations');
const net = (...parts: Parameters<typeof keeping>) => keeping(...parts).replace('rg=5;', '');

let manager: TestManager;
beforeAll(async () => {
  manager = await TestManager.start({ historyDays: 40 });
  await manager.define(
    [
      net('short', 'mp=y;', net('in', '', job('a'))),
      net('night', 'ar=(f=post,t=send);', job('post', 'te="test -e $DIR/mended";'), job('send')),
      net('forced', '', job('a', 'te="exit 7";')),
      net('daily', DAILY, job('a')),
      net('held', 'ha=y;', job('a')),
      net('pay', '', job('a')).replace('pay,,,', 'pay,,,HR'),
    ].join('\n'),
  );
});
afterAll(() => manager.stop());

const history = async (unit: string, more: object = {}) =>
  (await manager.call('history/runs', { unit, jobs: true, ...more })).runs;
const runToEnd = async (unit: string) => {
  const execId = await manager.enter(unit);
  await manager.call('runs/wait', { execId });
  return execId;
};
const operate = async (name, unit: string, more: object = {}) =>
  expect((await manager.call(name, { unit, ...more }, 'sato')).failures).toEqual([]);

describe('with one generation kept', () => {
  let execIds: string[];
  beforeAll(async () => {
    execIds = await Promise.all(Array.from({ length: 20 }, () => manager.enter('/short')));
    await Promise.all(execIds.map((execId) => manager.call('runs/wait', { execId })));
    execIds.sort();
  });

  it('lists every run, a page at a time', async () => {
    const first = await manager.call('history/runs', { unit: '/short/in/a', jobs: true, limit: 15 });
    const rest = await history('/short', { after: first.later });
    expect([...first.runs, ...rest].map(({ execId }) => execId)).toEqual(execIds);
    expect(first.runs[0]).toMatchObject({
      path: '/short',
      executionDate: '2027-05-10',
      scheduledAt: '2027-05-10T09:00:00.000+09:00',
      status: 'normal',
      reruns: 0,
      changedByOperator: false,
      jobs: [{ path: '/short/in/a', status: 'normal', code: 0, attempts: [{ number: 1, code: 0 }] }],
    });
    expect(await history('/short', { from: '2027-05-11' })).toEqual([]);
    await expect(history('/shrot')).rejects.toMatchObject({ code: 'unit-not-found' });
  });

  it('gives whoever waits the result of a run that retention has deleted', async () => {
    const waits = await Promise.all(execIds.map((execId) => manager.call('runs/wait', { execId })));
    expect(waits).toEqual(Array(20).fill({ outcome: 'ended', status: 'normal' }));
    const [execId] = execIds;
    const ended = { execId, status: 'normal', units: [{ status: 'normal' }, { code: 0 }] };
    expect((await manager.call('runs/watch', { execId })).run).toMatchObject(ended);
    expect((await manager.call('runs/get', { unit: '/short', generation: { execId } })).run).toMatchObject(
      ended,
    );
    expect(await manager.call('runs/wait', { execId: '@Z999' })).toEqual({ outcome: 'deleted' });

    await manager.addUser('poller', 'Guest');
    const rest = async (path: string) => {
      const url = `${manager.url}/ajs/api/v1/objects/statuses${path}&manager=m&serviceName=AJSROOT1`;
      return (await fetch(url, { headers: credentials('poller') })).json();
    };
    const unitStatus = { execID: execId, status: 'NORMAL', retCode: '0' };
    expect(await rest(`/%2Fshort%2Fin%2Fa:${execId}?`)).toMatchObject({ unitStatus });
    expect(await rest(`?mode=search&location=/short/in&generation=EXECID&execID=${execId}`)).toMatchObject({
      statuses: [{ unitStatus }],
    });
  });

  it("shows them in the console's history and pages", async () => {
    const { runs, kept } = await manager.call('console/history', { unit: '/short' });
    expect([runs.length, kept < 3]).toEqual([20, true]);
    const { jobnets } = await manager.call('console/histories', { search: 'short', page: { size: 1 } });
    expect(jobnets[0].runs).toEqual(runs.slice(0, 14));
    const [execId] = execIds;
    const { units } = await manager.call('console/results', { execId });
    expect(units.map(({ path, status }) => `${path} ${status}`).sort()).toEqual([
      '/short/in normal',
      '/short/in/a normal',
    ]);
    expect((await manager.call('console/job', { execId, unit: '/short/in/a' })).launches).toHaveLength(1);
    expect((await manager.call('console/timeline', { execId })).units.at(-1)?.status).toBe('normal');
    await expect(manager.call('console/map', { unit: '/short', execId })).resolves.toBeDefined();
  });
});

it('records reruns and forced statuses with who asked, and keeps them after ajsleave', async () => {
  const execId = await runToEnd('/night');
  writeFileSync(join(manager.dir, 'mended'), '');
  await operate('runs/rerun', '/night');
  await manager.call('runs/wait', { execId });
  await runToEnd('/forced');
  await operate('runs/change-status', '/forced/a', { to: 'normal' });
  await operate('registrations/leave', '/forced');

  expect(await history('/night')).toMatchObject([
    {
      status: 'normal',
      reruns: 1,
      changes: [{ kind: 'rerun', user: 'sato', statusBefore: 'abnormal' }],
      jobs: [{ attempts: [{ status: 'abnormal', code: 1 }, { status: 'normal' }] }, { path: '/night/send' }],
    },
  ]);
  expect(await history('/forced')).toMatchObject([
    {
      status: 'normal',
      reruns: 0,
      changedByOperator: true,
      changes: [{ path: '/forced/a', user: 'sato', statusBefore: 'abnormal', statusAfter: 'normal' }],
      jobs: [{ status: 'normal', changedByOperator: true, attempts: [{ status: 'abnormal', code: 7 }] }],
    },
  ]);
});

it('records a job that is left out, and follows one that is renamed', async () => {
  const mend = (first: string) =>
    net('mend', `ar=(f=${first},t=b);ar=(f=b,t=c);`, job(first, 'te="exit 1";'), job('b'), job('c'));
  await manager.define(mend('a'));
  const execId = await runToEnd('/mend');
  const edit = { parent: '/', files: [{ name: 'mend.def', text: mend('z') }] };
  await manager.call('units/apply', { ...edit, version: (await manager.call('units/plan', edit)).version });
  await operate('plans/change', '/mend/b', { generation: { execId }, change: { start: { kind: 'cancel' } } });
  await operate('runs/rerun', '/mend', { mode: 'abnormal-next' });
  await manager.call('runs/wait', { execId });

  const [{ changes, jobs = [] }] = await history('/mend');
  expect(changes.map(({ kind, user }) => `${kind} ${user}`).sort()).toEqual([
    'change-plan sato',
    'rerun sato',
  ]);
  expect(jobs.sort((a, b) => a.path.localeCompare(b.path))).toMatchObject([
    { path: '/mend/b', status: 'bypass', leftOut: true, changedByOperator: true, attempts: [] },
    { path: '/mend/c', status: 'normal', changedByOperator: false },
    {
      path: '/mend/z',
      status: 'warning',
      relabelled: { from: 'abnormal', user: 'sato' },
      attempts: [{ code: 1 }],
    },
  ]);
});

it('takes what is usual from the first tries of other runs', async () => {
  const usual = async (execId: string) => {
    const { usualMs, units } = await manager.call('console/run', { execId });
    return [usualMs, ...units.map((unit) => unit.usualMs)];
  };
  const took = ({ startedAt, endedAt }) => Date.parse(endedAt) - Date.parse(startedAt);
  const clean = await runToEnd('/night');
  const [rerun, second] = await history('/night');
  // Of the run that was rerun, only the job that ran once counts.
  expect(await usual(clean)).toEqual([null, null, took(rerun.jobs[1])]);
  expect(await usual(rerun.execId)).toEqual([second, ...second.jobs].map(took));
});

it('shows a run only to those who view its resource groups, even after its jobnet is gone', async () => {
  const [insider, outsider] = [
    await manager.addUser('in', 'Guest:HR'),
    await manager.addUser('out', 'Guest:X'),
  ];
  const paths = async (token: string) =>
    (await manager.callWith(token, 'history/runs', {})).runs.map(({ path }) => path);
  const execId = await runToEnd('/pay');
  expect(await paths(outsider)).not.toContain('/pay');
  await operate('registrations/leave', '/pay');
  await manager.call('units/delete', { unit: '/pay' });
  expect(await paths(insider)).toContain('/pay');
  await manager.define(net('pay', '', job('a')));
  expect(await paths(outsider)).not.toContain('/pay');
  expect(await manager.callWith(outsider, 'runs/wait', { execId })).toEqual({ outcome: 'deleted' });
  for (const name of ['runs/watch', 'console/results'] as const)
    await expect(manager.callWith(outsider, name, { execId })).rejects.toMatchObject({
      code: 'run-not-found',
    });
});

it('has a row for each run that was cancelled, missed, or unregistered while it was due', async () => {
  await manager.enter('/held');
  await operate('registrations/leave', '/held');
  expect(await history('/held')).toMatchObject([
    { status: 'unexec', changes: [{ kind: 'leave', user: 'sato' }] },
  ]);

  await manager.enter('/daily', { timing: { kind: 'planned' } });
  await operate('plans/change', '/daily', { change: { start: { kind: 'cancel' } } });
  await manager.stopManager();
  manager.clock.set('2027-05-14T09:00:00+09:00');
  await manager.startManager();
  await waitFor(async () => (await history('/daily')).at(-1)?.status === 'normal');
  await operate('registrations/leave', '/daily');
  expect(
    (await history('/daily')).map((run) => `${run.executionDate} ${run.status} ${run.changedByOperator}`),
  ).toEqual([
    '2027-05-10 unexec true',
    '2027-05-11 exec-deffer false',
    '2027-05-12 exec-deffer false',
    '2027-05-13 normal false',
  ]);
});

it('comes back whole from a backup', async () => {
  const url = await createTestDatabase();
  const [source, target] = [connect(manager.databaseUrl), connect(url)];
  const options = { migrationsDir: MIGRATIONS, replace: true, finish: () => Promise.resolve() };
  await readSnapshot(source, (snapshot) => loadSnapshot(target, snapshot, options));
  await Promise.all([source.destroy(), target.destroy()]);
  for (const table of ['runs', 'units', 'attempts', 'changes']) {
    const rows = `select each::text from ledger_${table} as each order by 1`;
    expect(await query(url, rows)).toEqual(await query(manager.databaseUrl, rows));
  }
});

it('is filled from the generations, the log and the audit trail of a home that had none', async () => {
  const summary = async () =>
    (await history('/')).map(({ execId, path, executionDate, status, reruns, jobs = [] }) => {
      const results = jobs.map(({ path, attempts }) => [path, attempts.map(({ code }) => code)]);
      return JSON.stringify([execId, path, executionDate, status, reruns, results]);
    });
  // The log tells nothing of forced statuses, renames, or runs that were taken away before they started.
  const before = (await summary()).filter((run) => !/unexec|forced|mend/.test(run));
  const file = readdirSync(MIGRATIONS).find((name) => name.endsWith('_ledger.sql')) ?? '';
  await query(
    manager.databaseUrl,
    `drop table ledger_runs, ledger_units, ledger_attempts, ledger_changes; drop function add_ledger_month;
     update scheduler_log set body = regexp_replace(body::text, '}$', ',"odd":"\\\\u0000\\\\ud800"}')::json;
     ${readFileSync(join(MIGRATIONS, file), 'utf8')}`,
  );
  expect((await summary()).filter((run) => !/forced|mend/.test(run)).sort()).toEqual(before.sort());
});

it('drops the months that are past keeping, but never all of them at once', async () => {
  const months = async () =>
    (
      await query(
        manager.databaseUrl,
        "select tablename from pg_tables where tablename ~ '^ledger_units_' order by 1",
      )
    )
      .map(({ tablename }) => tablename.slice(-7))
      .join();
  const restartAt = async (time: string) => {
    await manager.stopManager();
    manager.clock.set(time);
    await manager.startManager();
  };
  await restartAt('2027-07-05T09:00:00+09:00');
  await runToEnd('/short');
  expect([await months(), (await history('/short')).length]).toEqual(['2027_05,2027_07', 1]);
  await restartAt('2031-01-01T09:00:00+09:00');
  await waitFor(async () => (await months()) === '2027_07');
  expect(manager.errors).toEqual([]);
});
