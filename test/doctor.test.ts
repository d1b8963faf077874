import { diskSpaceOf } from '../packages/core-model/src/errors/disk-space.ts';
import { TestManager } from '../packages/server/src/manager.fixture.ts';
import { checkServer } from '../packages/service/src/doctor/check-database.ts';
import { diskFinding } from '../packages/service/src/doctor/check-disks.ts';
import { checkManager } from '../packages/service/src/doctor/check-manager.ts';
import { withConnection } from '../packages/service/src/processes/home-database.ts';
import { query } from './support/database.ts';
import { awaitFile, net, shellJob, unit } from './support/definitions.ts';
import { TestService } from './support/service.ts';
import { waitFor } from './support/wait-for.ts';

const faults = (findings) =>
  findings
    .filter(({ advice }) => advice)
    .map(({ level, check, message }) => `${level} ${check}: ${message.en ?? message}`);

it('exits by the worst finding, and does what it can with the service down', async () => {
  const service = await TestService.start({ embedded: true });
  const doctor = async (env?) => {
    const { exitCode, stdout } = await service.run('yakan', ['doctor', '--json'], { env });
    return { exitCode, ...JSON.parse(stdout) };
  };
  try {
    const healthy = await doctor();
    // The disk is the machine's, and may really be nearly full.
    const own = healthy.findings.filter(({ check }) => check !== 'disk');
    expect(own.filter(({ level }) => level !== 'ok')).toEqual([]);
    await service.succeed('ajsalter', ['-s', 'EXEC']);
    expect(await service.run('yakan', ['doctor'])).toMatchObject({
      exitCode: 1,
      stdout: expect.stringMatching(
        /warning +service +Execution is suppressed.*\n.*ajsalter -F AJSROOT1 -s none/,
      ),
    });
  } finally {
    await service.stop();
  }
  const down = await doctor({ YAKAN_DATABASE_URL: `postgres://yakan@localhost/x?host=${service.workDir}` });
  expect(down).toMatchObject({ exitCode: 2, healthy: false });
  expect(faults(down.findings)).toContainEqual(
    expect.stringMatching(/^error database: Cannot use the PostgreSQL/),
  );
  expect(down.findings.filter(({ level }) => level === 'skipped').map(({ check }) => check)).toEqual([
    'schema',
    'clock',
    'agents',
    'calendars',
    'runs',
    'troubles',
  ]);
});

it.each([
  [{ bavail: 50 }, ['error disk: /home has only 50 MiB free.']],
  [{ bavail: 500 }, ['warning disk: /home has only 500 MiB free.']],
  [{ ffree: 10 }, ['error disk: /home has room for only 10 more files.']],
  [{ files: 0, ffree: 0 }, []],
])('judges a disk with %j', (stats, expected) => {
  const roomy = { bsize: 1024 * 1024, bavail: 5000, files: 1e6, ffree: 1e6 };
  expect(faults([diskFinding(diskSpaceOf('/home', { ...roomy, ...stats }))])).toEqual(expected);
});

describe('with a manager whose clock is a minute slow', () => {
  let manager: TestManager;
  beforeAll(async () => {
    manager = await TestManager.start({
      agent: false,
      maxJobs: 1,
      now: new Date(Date.now() - 60_000).toISOString(),
    });
  });
  afterAll(() => manager.stop());
  const found = async () =>
    faults(await checkManager({ call: (name, request) => manager.call(name, request) }));

  it('finds an agent that is away, and then its clock', async () => {
    expect(await found()).toEqual([expect.stringMatching(/^error agents: @SYSTEM is not connected/)]);
    await manager.startAgent();
    await waitFor(async () => (await manager.call('manager/status', {})).agentConnected);
    expect(await found()).toEqual([expect.stringMatching(/^warning clock: .* @SYSTEM is \d+ s ahead/)]);
  });

  it('finds a calendar that runs out, and runs that are held, queued or running for long', async () => {
    const day = (ago) =>
      new Date(Date.now() - ago * 86_400_000).toISOString().slice(0, 10).replaceAll('-', '/');
    const dates = [300, 200, 100, 50, 1].map((ago) => `cl=${day(ago)}`);
    await manager.define(
      unit('bank', 'g', ...dates, net('daily', 'sd=2020/01/01', 'cy=(1,d)', 'sh=af', shellJob('a', ':'))) +
        net('held', shellJob('a', ':', 'ha=y')) +
        net('long', shellJob('a', awaitFile('never'))) +
        net('behind', shellJob('a', ':')),
    );
    for (const name of ['held', 'long', 'behind']) await manager.enter(`/${name}`);
    await waitFor(async () => (await manager.call('manager/status', {})).runningJobs === 1);
    const about = async (check) => (await found()).filter((line) => line.includes(` ${check}: `));
    expect(await about('calendars')).toEqual([expect.stringContaining('/bank')]);
    expect(await about('runs')).toEqual([]);
    manager.clock.set(new Date(Date.now() + 25 * 3_600_000).toISOString());
    expect(await about('runs')).toEqual([
      expect.stringMatching(/long\/a:@A101 has been running/),
      expect.stringMatching(/behind\/a:@A102 has been queued/),
    ]);
    expect(await about('troubles')).toEqual([expect.stringMatching(/held\/a:@A100 is held past .*\(ha=y\)/)]);
  });

  it("finds the database's clock, its unsafe settings, and a schema of another version", async () => {
    const url = manager.databaseUrl;
    const look = async () =>
      faults(await withConnection(url, (db) => checkServer(db, () => Date.now() + 600_000)));
    // The server that tests share forces nothing to disk.
    expect(await look()).toEqual(
      expect.arrayContaining([
        expect.stringMatching(/^error database: fsync is off/),
        expect.stringMatching(/^warning clock: .*database is \d+ s behind/),
      ]),
    );
    await query(url, "insert into migrations values (9999, 'later')");
    expect(await look()).toContainEqual(
      expect.stringMatching(/^error schema: The database has version 9999/),
    );
    await query(url, 'delete from migrations where version > 1');
    expect(await look()).toContainEqual(
      expect.stringMatching(/^warning schema: The database has version 1,/),
    );
  });
});
