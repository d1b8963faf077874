// Several scheduler services, and the ways to stop and start them. The cases build on each other's service.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { net, unit } from '../packages/scheduler/src/engine.fixture.ts';
import { createClient } from '../packages/service/src/client/client.ts';
import { PuppetJobs } from './support/puppet-jobs.ts';
import { RunObserver } from './support/run-observer.ts';
import { TestService } from './support/service.ts';
import { waitFor } from './support/wait-for.ts';

const SILENT = { stdout: '', stderr: '', exitCode: 0 };
const puppets = new PuppetJobs();
let service: TestService;
let client: ReturnType<typeof createClient>;
let one: RunObserver;
let two: RunObserver;

beforeAll(async () => {
  service = await TestService.create({ env: { YAKAN_SERVICES: 'AJSROOT1,AJSROOT2' } });
  await service.succeed('jajs_start');
  client = createClient(service.env);
  one = new RunObserver(client);
  two = new RunObserver(client, 'AJSROOT2');
});

afterAll(async () => {
  puppets.unblockAll();
  await service.stop();
});

function run(line: string, env = {}) {
  const [name, ...args] = line.split(' ');
  return service.run(name, args, { env });
}

const states = async () => (await client.call('services/list', {})).services.map(({ state }) => state);

/** The exit codes of the health checks, and the lines of ajsqlstatus that a script would take for good. */
async function health(seconds = 30) {
  const checks = ['jajs_spmd_status', 'jbs_spmd_status', 'jevstat localhost', 'jevlogdstat', 'ajsqlstatus'];
  const results = await Promise.all(checks.map((check) => run(`${check} -t ${seconds}`)));
  const active = results.at(-1).stdout.match(/(?<=^Queueless )\w+(?=.*active)/gm) ?? [];
  return [...results.map(({ exitCode }) => exitCode), ...active];
}

/** A jobnet of AJSROOT1 whose first job runs until it is unblocked. */
async function startLongJob(path: string) {
  const text = net(path.slice(1), 'a>b', ...puppets.jobs('a b'));
  puppets.block(`${path}/a`);
  await client.call('units/define', { parent: '/', files: [{ name: 'net.def', text }], onExisting: 'fail' });
  await client.call('registrations/enter', { unit: path, timing: { kind: 'immediate' } });
  await one.reaches(`${path}/a`, 'running');
}

it('keeps a jobnet of one service waiting for its connector in the other', async () => {
  const across = (name: string) => ['ncex=y', `nchn="${hostname()}"`, `ncsv=${name}`];
  const connector = unit('con', 'nc', 'ncr=/target', ...across('AJSROOT2'));
  const target = net('target', 'ncl=y', 'ncn=/main/con', 'ncs=y', ...across('AJSROOT1'), puppets.job('t'));
  await service.succeed('ajsdefine', [], {
    input: net('main', 'a>con>b', ...puppets.jobs('a b'), connector),
  });
  await service.succeed('ajsdefine', ['-F', 'AJSROOT2'], { input: target });
  puppets.block('/main/a');
  puppets.exitWith('/target/t', 9);
  expect(await run('ajsentry -n /target', { AJSCONF: 'AJSROOT2' })).toEqual(SILENT);
  expect(await run('ajsentry -F AJSROOT1 -n /main', { AJSCONF: 'AJSROOT2' })).toEqual(SILENT);
  await one.reaches('/main/a', 'running');
  expect(await two.status('/target')).toBe('time-wait');

  puppets.unblock('/main/a');
  await two.reaches('/target', 'abnormal');
  expect((await run('ajsrerun /target')).stderr).toContain('KAVS0161-I');
  expect(puppets.starts('/main')).toBe('a');
  puppets.exitWith('/target/t', 0);
  expect(await run('ajsrerun /target', { AJSCONF: 'AJSROOT2' })).toEqual(SILENT);
  await one.reaches('/main', 'normal');
  expect([puppets.starts('/main'), puppets.starts('/target')]).toEqual(['a b', 't t']);
});

it('answers a health check, for this host only', async () => {
  expect(await run(`jajs_spmd_status -h ${hostname()} -t 5`)).toEqual({
    stdout: expect.stringMatching(/^manager +\d+\nagent +\d+\nAJSROOT1 +running\nAJSROOT2 +running\n$/),
    stderr: '',
    exitCode: 0,
  });
  const cluster = { YAKAN_LOGICAL_HOSTS: 'lhost', JP1_HOSTNAME: 'lhost' };
  expect((await run('jajs_spmd_status -h lhost', cluster)).exitCode).toBe(0);
  expect(await run('jajs_spmd_status -h other-host')).toMatchObject({ stdout: '', exitCode: 1 });
});

it("answers JP1/Base's health checks, and does not take an agent that hangs for one that works", async () => {
  expect(await health()).toEqual([0, 0, 0, 0, 0, 'agent', 'file']);
  const { pid } = (await service.status()).processes.find(({ role }) => role === 'agent');
  process.kill(pid, 'SIGSTOP');
  try {
    expect(await health(2)).toEqual([4, 4, 0, 1, 4, 'file']);
  } finally {
    process.kill(pid, 'SIGCONT');
  }
});

it("sets JP1's parameters in the config file, all or none, and prints them without secrets", async () => {
  const config = join(service.home, 'config');
  const before = '# ours\nYAKAN_TIMEOUT_DAYS=1\nYAKAN_SMTP_URL=smtp://u:hunter2@localhost\n';
  writeFileSync(config, before, { mode: 0o600 });
  const set = (parameters: string) =>
    run(`jajs_config -k [JP1_DEFAULT\\JP1AJSMANAGER\\AJSROOT1] ${parameters}`);
  expect((await set('EXECDEFER=twoday NOPE=1')).exitCode).toBe(4);
  expect(readFileSync(config, 'utf8')).toBe(before);
  expect((await set('EXECDEFER=twoday ROOTJOBNETSCHEDULERANGE=dword:00000018 PREWAITUSE=yes')).exitCode).toBe(
    0,
  );
  expect(readFileSync(config, 'utf8')).toBe(`${before.replace('DAYS=1', 'DAYS=2')}YAKAN_SCHEDULE_HOURS=24\n`);
  const printed = await service.succeed('jbsgetcnf');
  rmSync(config);
  expect(printed).toContain('"ROOTJOBNETSCHEDULERANGE"=dword:00000018\n"EXECDEFER"="twoday"\n');
  expect(printed).toContain('"YAKAN_SMTP_URL"="********"');
});

it("lists users' rights as JP1_UserLevel has them", async () => {
  const grants = ['JP1_AJS_Editor', 'JP1_AJS_Operator'].map((level) => ({ level, group: 'sales' }));
  await client.call('users/add', { name: 'sato', password: 'correct horse battery staple', grants });
  expect(await run('jbslistacl')).toEqual({
    ...SILENT,
    stdout: 'sato:sales=JP1_AJS_Editor,JP1_AJS_Operator\n',
  });
});

it('lists no connections, whatever service is named', async () => {
  expect(await run('ajsstatus -c -F NONE')).toEqual(SILENT);
});

it('stops after the running jobnets, and lets ajsstop -w wait for that', async () => {
  await startLongJob('/drain');
  expect((await run('ajsstart')).stderr).toContain('AJSROOT1 is already running');
  const stopping = run('ajsstop -w');
  await waitFor(async () => (await states())[0] === 'stopping');
  expect((await run('ajsstatus')).stdout).toMatch(
    /^Status +: stopping$[^]*^Stop restriction +: after the running jobnets$/m,
  );
  puppets.unblock('/drain/a');
  expect(await stopping).toEqual(SILENT);
  expect([await states(), await one.status('/drain')]).toEqual([['stopped', 'running'], 'normal']);
  expect(await run('jajs_spmd -n jajs_schd -F AJSROOT1')).toEqual(SILENT);
});

it('says that a stop and a suppression have outlasted a restart, and goes on after a hot start', async () => {
  await startLongJob('/hot');
  expect(await run('jajs_spmd_stop -n jajs_schd -F AJSROOT1')).toEqual(SILENT);
  expect(await run('ajsalter -F AJSROOT2 -s EXEC')).toEqual(SILENT);
  expect(await run('jajs_spmd_stop')).toMatchObject({
    stderr: expect.stringContaining('1 job is'),
    exitCode: 0,
  });
  expect(await health()).toEqual([8, 8, 8, 1, 8]);

  const said = expect.stringMatching(/AJSROOT1 is stopped[^]*suppressed in AJSROOT2/);
  expect(await run('yakan start')).toMatchObject({ stderr: said, exitCode: 0 });
  expect(await run('yakan status')).toMatchObject({ stdout: said, exitCode: 0 });
  expect(await run('jajs_spmd_status')).toMatchObject({ stderr: said, exitCode: 4 });
  puppets.unblock('/hot/a');
  await one.reaches('/hot/a', 'normal');
  expect(await one.status('/hot/b')).toBe('term-wait');

  expect((await run('jajs_spmd')).stderr).toMatch(/^KAVS9900-W Execution is suppressed in AJSROOT2.*\n$/);
  await one.reaches('/hot', 'normal');
  expect(puppets.starts('/hot')).toBe('a b');
});

it('ends what was running at a warm start, and lets it be rerun', async () => {
  await startLongJob('/warm');
  expect((await run('jajs_spmd -warm')).exitCode).toBe(20);
  await service.succeed('jajs_stop');
  expect(await run('jajs_spmd -warm')).toEqual(SILENT);
  expect([await one.status('/warm'), await one.status('/warm/a')]).toEqual(['interrupt', 'unknown']);

  puppets.unblock('/warm/a');
  await waitFor(async () => (await one.unit('/warm/a')).attempts[0].status === 'normal');
  expect(await run('ajsrerun -n /warm')).toEqual(SILENT);
  await one.reaches('/warm', 'warning');
  expect(puppets.starts('/warm')).toBe('a b');
});

it('erases the registrations at a cold start, keeps the definitions, and records who did it', async () => {
  await startLongJob('/cold');
  await service.succeed('jajs_spmd_stop');
  expect(await run('jajs_spmd -cold', { JP1_USERNAME: 'admin' })).toEqual(SILENT);
  puppets.unblock('/cold/a');
  await waitFor(async () => (await client.call('manager/status', {})).runningJobs === 0);
  await expect(one.status('/cold')).rejects.toMatchObject({ code: 'not-registered' });
  expect(puppets.starts('/cold')).toBe('a');
  expect(JSON.parse((await run('yakan audit --user admin --json')).stdout).records).toMatchObject([
    { service: 'AJSROOT1', operation: 'services/start', details: { mode: 'cold' } },
    { service: 'AJSROOT2', operation: 'services/start', details: { mode: 'cold' } },
  ]);
});

it('kills the running jobs before it stops, with -kill', async () => {
  await startLongJob('/last');
  expect(await run('jajs_spmd_stop -kill')).toEqual(SILENT);
  expect(await run('jajs_spmd')).toEqual(SILENT);
  expect([await states(), await one.status('/last')]).toEqual([['running', 'running'], 'kill']);
});

it('starts with execution suppressed after a disaster, and tells that the manager before it died', async () => {
  const { pid } = (await service.status()).processes.find(({ role }) => role === 'manager');
  const types = async () => (await client.call('history/scheduler-log', { types: ['A003'] })).entries;
  expect(await types()).toEqual([]);
  process.kill(pid, 'SIGKILL');
  await waitFor(async () => (await run('jevstat')).exitCode === 8);
  await service.succeed('jajs_spmd', ['-disaster']);
  expect((await client.call('services/list', {})).services).toMatchObject([
    { suppressed: true },
    { suppressed: true },
  ]);
  expect(await types()).toMatchObject([{ messageId: 'KAVS0204-E' }]);
});

it('has written each line of the log once to its files, through all those stops, and switches them', async () => {
  const folder = join(service.home, 'log');
  for (const [name, file] of [
    ['AJSROOT1', join(folder, 'ajs-log1.log')],
    ['AJSROOT2', join(folder, 'schedule/AJSROOT2/ajs-log1.log')],
  ]) {
    expect(await run(`ajsalter -F ${name} -o -c CHANGE`)).toEqual({ ...SILENT, stdout: `${file}\n` });
    expect(readFileSync(file, 'utf8')).toBe(await service.succeed('ajslogprint', ['-F', name]));
  }
  await client.call('services/stop', { mode: 'now' });
  await waitFor(() => readFileSync(join(folder, 'ajs-log2.log'), 'utf8').startsWith('A002 '));
});
