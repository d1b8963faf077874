import { spawn } from 'node:child_process';
import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { useAgentProcesses } from './agent-bundle.fixture.ts';
import { isRunning, job, OWNER, Site, until, waitFor, type StandInManager } from './agent.fixture.ts';
import { noteLine } from './spool/record.ts';
import { currentHost } from './supervisor/host.ts';

let site: Site;
let manager: StandInManager;

const spawnWith = useAgentProcesses();
beforeEach(async () => {
  site = await Site.open();
  manager = site.manager;
});
afterEach(() => site.close());

const spawnAgent = (extraDescriptors?: (number | 'ignore')[]) =>
  spawnWith({ ...site.settings, url: manager.url }, extraDescriptors);

const gated = (after: string) =>
  `echo ran >>marker; echo $PPID >supervisor; echo $$ >pid; ${waitFor('go')}; ${after}`;
const outcomeOf = async (id: string) => (await manager.ended(id)).outcome;
const lostTo = (words: string) => ({ kind: 'lost', reason: { en: expect.stringContaining(words) } });
const record = () => join(site.spoolDir, 'attempts', 'a.record');
const editRecord = (edit: (text: string) => string) => writeFileSync(record(), edit(site.read(record())!));

async function orphanAJob(task = job(gated('exit 9')), signal: NodeJS.Signals = 'SIGKILL') {
  const end = spawnAgent();
  manager.assign('a', task);
  const processes = { pid: await site.pid('pid'), supervisor: await site.pid('supervisor') };
  await end(signal);
  return processes;
}

it.each(['SIGKILL', 'SIGINT', 'SIGTERM'] as const)(
  'adopts a job after %s, and counts it as a slot',
  async (signal) => {
    manager.limit(1);
    await orphanAJob(job(gated('echo end >>marker; exit 9')), signal);
    manager.assign('b', job('echo next >>marker'));
    await site.startAgent();
    await manager.holds('b');
    await site.run({ kind: 'file-test', user: OWNER, file: '/', macros: {} });
    site.write('go');
    expect(await outcomeOf('a')).toEqual({ kind: 'exited', code: 9 });
    await manager.ended('b');
    expect(site.read('marker')).toBe('ran\nend\nnext\n');
  },
);

it('reports a job that ended meanwhile as it was at its end', async () => {
  site.write('out', 'earlier\n');
  const command = {
    text: `echo one; ${gated('echo two; touch made; exit 9')}`,
    stdout: { path: 'out', append: true },
  };
  const end = spawnAgent();
  manager.assign('a', job(command, { judgmentFile: 'made' }));
  await until(() => site.kept('a') === 'one\n');
  const supervisor = await site.pid('supervisor');
  await end('SIGKILL');
  site.write('go');
  await until(() => !isRunning(supervisor));
  const goneAt = Date.now();
  rmSync(site.path('made'));
  appendFileSync(site.path('out'), 'later\n');

  await site.startAgent();
  const report = await manager.ended('a');
  expect(report.outcome).toEqual({ kind: 'exited', code: 9, file: { exists: true, updated: true } });
  expect(report.endedAt).toBeLessThanOrEqual(goneAt + 1);
  expect(report.endedAt).toBeGreaterThan(report.startedAt!);
  expect(site.kept('a')).toBe('one\ntwo\n');
});

it('repeats a report that was not acknowledged', async () => {
  manager.refusesReports = true;
  const end = spawnAgent();
  manager.assign('a', job({ text: 'touch ran', workPath: site.path('later') }));
  await until(() => site.read(record())?.includes('report'));
  await end('SIGKILL');
  manager.refusesReports = false;
  manager.assign('a', job('touch ran'));
  await site.startAgent();
  expect(await outcomeOf('a')).toMatchObject({
    kind: 'failed',
    reason: { en: expect.stringContaining('wkp') },
  });
  expect(site.read('ran')).toBeUndefined();
});

it('kills an adopted job', async () => {
  const { pid } = await orphanAJob();
  manager.kill('a');
  await site.startAgent();
  expect(await outcomeOf('a')).toEqual({ kind: 'killed' });
  expect(isRunning(pid)).toBe(false);
});

describe('a job whose supervisor alone is killed', () => {
  async function loseSupervisor() {
    manager.limit(1);
    const agent = await site.startAgent();
    manager.assign('a', job(gated('echo end >>marker')));
    const [pid, supervisor] = [await site.pid('pid'), await site.pid('supervisor')];
    process.kill(supervisor, 'SIGKILL');
    await until(() => !isRunning(supervisor));
    return { agent, pid };
  }

  it('keeps its slot, under the next agent too, and is lost only once it has ended', async () => {
    const { agent } = await loseSupervisor();
    manager.assign('b', job('echo next >>marker'));
    await manager.holds('b');
    await agent.stop({ killJobs: false });
    await site.startAgent();
    await site.run({ kind: 'file-test', user: OWNER, file: '/', macros: {} });
    expect(manager.ends('a')).toEqual([]);
    site.write('go');
    expect(await outcomeOf('a')).toMatchObject(lostTo('supervisor'));
    expect(await outcomeOf('b')).toEqual({ kind: 'exited', code: 0 });
    expect(site.read('marker')).toBe('ran\nend\nnext\n');
  });

  it('can still be killed', async () => {
    const { pid } = await loseSupervisor();
    manager.kill('a');
    expect(await outcomeOf('a')).toEqual({ kind: 'killed' });
    expect(isRunning(pid)).toBe(false);
  });
});

it('never runs again a job that was killed with its supervisor and its agent', async () => {
  const { pid, supervisor } = await orphanAJob();
  process.kill(supervisor, 'SIGKILL');
  process.kill(-pid, 'SIGKILL');
  await site.startAgent();
  expect(await outcomeOf('a')).toMatchObject(lostTo('supervisor'));
  expect(site.read('marker')).toBe('ran\n');
});

it.each([
  ['another boot', 'host restarted', (text: string) => text.replace(/"bootId":"/, '$&x')],
  [
    'another start time',
    'supervisor',
    (text: string) => text.replace(/"start":"/, '$&1').replace(/^started \d+ \(.*\) (\S+ ){19}/m, '$&1'),
  ],
  ['a record emptied by a power cut', 'no readable record', () => ''],
])('neither adopts nor kills a process with the same ID and %s', async (_, words, edit) => {
  const { pid } = await orphanAJob();
  editRecord(edit);
  manager.kill('a');
  await (await site.startAgent()).stop({ killJobs: true });
  expect(await outcomeOf('a')).toMatchObject(lostTo(words));
  expect(isRunning(pid)).toBe(true);
});

it('runs each job exactly once through kills at any moment', async () => {
  const ids = Array.from({ length: 150 }, (_, index) => `job-${index}`);
  ids.forEach((id, index) => manager.assign(id, job(`echo ${id} >>marker; exit ${index}`)));
  for (let round = 1; round <= 6 && manager.open.size > 0; round++) {
    const end = spawnAgent();
    const left = manager.open.size;
    await until(() => manager.open.size <= Math.max(0, left - 3 * round));
    await end('SIGKILL');
  }
  await site.startAgent();
  await until(() => manager.open.size === 0);
  expect(site.read('marker')?.trim().split('\n').sort()).toEqual([...ids].sort());
  for (const [code, id] of ids.entries()) {
    for (const { outcome } of manager.ends(id)) expect(outcome).toEqual({ kind: 'exited', code });
  }
});

it('gives back an attempt that was claimed but never handed to its supervisor', async () => {
  // It ends with its input, at the latest when this process does.
  const supervisor = spawn('cat');
  const host = currentHost();
  const launch = {
    bootId: host.bootId,
    supervisor: host.identify(supervisor.pid!),
    startedAt: 0,
    termFirst: false,
  };
  await (await site.startAgent()).stop({ killJobs: false });
  writeFileSync(record(), noteLine('launch', { ...launch, copies: [] }));
  writeFileSync(join(site.spoolDir, 'claims', 'a.claim'), '');
  manager.assign('a', job('exit 9'));
  await site.startAgent();
  await until(() => manager.polls.some(({ holding, lanes }) => holding.includes('a') && lanes !== undefined));
  supervisor.stdin.end();
  expect(await outcomeOf('a')).toEqual({ kind: 'exited', code: 9 });
});

it('keeps from jobs a descriptor that the agent inherited', async () => {
  spawnAgent([...Array<'ignore'>(97).fill('ignore'), 2]);
  expect((await site.run(job('ls /proc/$$/fd'))).stdout.split('\n')).not.toContain('100');
});
