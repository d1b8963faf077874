import { once } from 'node:events';
import * as fs from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { birthMark } from '../packages/system/src/processes/process-identity.ts';
import { query } from './support/database.ts';
import { createTestFolder } from './support/folders.ts';
import { type ServiceOptions, type StatusJson, TestService } from './support/service.ts';
import { waitFor } from './support/wait-for.ts';

const ROLES = ['database', 'manager', 'agent'];

const pidsOf = ({ processes }: StatusJson) =>
  Object.fromEntries(processes.map(({ role, pid }) => [role, pid]));
const survivorsOf = ({ processes }: StatusJson) =>
  processes.filter(({ pid }) => birthMark(pid) !== undefined);

async function listenOnFreePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { port: String((server.address() as AddressInfo).port), close: () => once(server.close(), 'close') };
}

describe('a service with the embedded database, in a long home below a mode-700 folder', () => {
  const top = createTestFolder();
  const home = join(top, '夜間 バッチ', 'x'.repeat(120), 'home');
  let service: TestService;

  beforeAll(async () => {
    service = await TestService.create({ embedded: true, env: { YAKAN_HOME: home } });
  });
  afterAll(() => service.stop());

  it('is not running at first, and asking makes no home', async () => {
    expect((await service.run('yakan', ['status'])).exitCode).toBe(1);
    expect(await service.status()).toMatchObject({ running: false, url: null, processes: [] });
    expect(await service.succeed('yakan', ['stop'])).toBe('Yakan is not running.\n');
    expect(fs.existsSync(dirname(home))).toBe(false);
  });

  it('starts once when started three times together', async () => {
    const outputs = await Promise.all([1, 2, 3].map(() => service.succeed('yakan', ['start'])));
    const status = await service.status();
    expect(outputs.sort()).toEqual([
      `Yakan is already running at ${status.url}\n`,
      `Yakan is already running at ${status.url}\n`,
      `Yakan is running at ${status.url}\n`,
    ]);
    expect(status).toMatchObject({
      running: true,
      url: expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+$/),
      processes: ROLES.map((role) => ({ role, pid: expect.any(Number) })),
    });
    expect(await service.succeed('yakan', ['status'], { env: { LANG: 'ja_JP.UTF-8' } })).toContain(
      '動作しています',
    );
  });

  it('keeps everything from other users', async () => {
    await service.succeed('yakan', ['start']);
    const paths = [top, home, ...fs.readdirSync(home).map((name) => join(home, name))];
    expect(paths).toContain(join(home, 'token'));
    expect(paths.filter((path) => (fs.statSync(path).mode & 0o077) !== 0)).toEqual([]);
  });

  it.each([['database'], ['manager'], ['agent'], ROLES].map((roles) => [roles]))(
    'starts only what is missing after SIGKILL of %j',
    async (killed) => {
      await service.succeed('yakan', ['start']);
      const before = pidsOf(await service.status());
      for (const role of killed) process.kill(before[role]!, 'SIGKILL');
      expect((await service.run('yakan', ['status'])).exitCode).toBe(1);
      await service.succeed('yakan', ['start']);
      const after = await service.status();
      expect(after.running).toBe(true);
      expect(ROLES.filter((role) => pidsOf(after)[role] !== before[role])).toEqual(killed);
    },
  );

  it('stops every process, a paused one too, whatever the config file holds', async () => {
    await service.succeed('yakan', ['start']);
    const status = await service.status();
    process.kill(pidsOf(status)['agent']!, 'SIGSTOP');
    fs.writeFileSync(join(home, 'config'), 'YAKAN_PROT=1\n');
    expect(await service.succeed('yakan', ['stop'])).toBe('Yakan has stopped.\n');
    expect(survivorsOf(status)).toEqual([]);
    expect((await service.run('yakan', ['start'])).stderr).toContain('config:1: YAKAN_PROT');
    fs.rmSync(join(home, 'config'));
  });

  it('names a port in use, and leaves nothing half-started', async () => {
    await service.stop();
    const { port, close } = await listenOnFreePort();
    const result = await service.run('yakan', ['start'], { env: { YAKAN_PORT: port } }).finally(close);
    expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringMatching(`${port}.* in use`) });
    expect((await service.status()).processes).toEqual([]);
  });

  it('is served in the foreground, and its processes restarted, until SIGTERM', async () => {
    await service.stop();
    const serving = service.spawn('yakan', ['serve']);
    await once(serving.stdout, 'data');
    let status = await service.status();
    for (const role of ROLES) {
      const pid = pidsOf(status)[role]!;
      process.kill(pid, 'SIGKILL');
      await waitFor(async () => (status = await service.status()).running && pidsOf(status)[role] !== pid);
    }
    expect((await service.run('yakan', ['serve'])).stderr).toContain('Another `yakan serve` is running');
    serving.kill('SIGTERM');
    expect(await serving).toMatchObject({
      exitCode: 0,
      stderr: expect.stringContaining('manager had ended'),
    });
    expect(survivorsOf(status)).toEqual([]);
  });
});

describe('a service with an external database', () => {
  let service: TestService;
  const create = async (options?: ServiceOptions) => (service = await TestService.create(options));
  afterEach(() => service.stop());

  async function expectRefusal(cause: string) {
    const { exitCode, stderr } = await service.run('yakan', ['start']);
    expect(stderr).toContain(cause);
    expect(stderr).not.toMatch(/\n\s+at |s3cret/);
    expect(exitCode).toBe(1);
    expect((await service.status()).processes).toEqual([]);
  }

  it('has no database process, even for a command that is not told of the database', async () => {
    await (await create()).succeed('yakan', ['start']);
    const env = { YAKAN_DATABASE_URL: undefined };
    expect(await service.succeed('yakan', ['start'], { env })).toContain('already running');
    const status = JSON.parse(await service.succeed('yakan', ['status', '--json'], { env }));
    expect(Object.keys(pidsOf(status))).toEqual(['manager', 'agent']);
  });

  it('ends `yakan serve` on `yakan stop`', async () => {
    const serving = (await create()).spawn('yakan', ['serve']);
    await once(serving.stdout, 'data');
    const status = await service.status();
    await service.stop();
    expect((await serving).exitCode).toBe(0);
    expect(survivorsOf(status)).toEqual([]);
  });

  it('names a database that cannot be reached', async () => {
    const { port, close } = await listenOnFreePort();
    await close();
    await create({ env: { YAKAN_DATABASE_URL: `postgres://me:s3cret@127.0.0.1:${port}/jobs` } });
    const cause = `127.0.0.1:${port}: connection refused`;
    await expectRefusal(cause);
    expect((await service.status()).problems).toContainEqual(expect.stringContaining(cause));
  });

  it('refuses a newer schema', async () => {
    await (await create()).succeed('yakan', ['start']);
    await service.stop();
    await query(service.env['YAKAN_DATABASE_URL']!, "insert into migrations values (9999, 'future')");
    await expectRefusal('written by a newer Yakan');
  });

  it('refuses to listen beyond loopback without the waiver', async () => {
    await create({ env: { YAKAN_LISTEN: '0.0.0.0' } });
    await expectRefusal('YAKAN_ALLOW_PLAIN_HTTP');
  });

  it('takes the manager down again when the agent cannot start', async () => {
    await create({ env: { YAKAN_JOB_SHELL: '/no/such/shell' } });
    await expectRefusal('YAKAN_JOB_SHELL=/no/such/shell cannot be run');
  });
});
