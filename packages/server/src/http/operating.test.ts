// Which units and which generation the operations pick. What each then does is the engine's, and tested there.
import { PuppetJobs } from '../../../../test/support/puppet-jobs.ts';
import { RunObserver } from '../../../../test/support/run-observer.ts';
import { net, unit } from '../../../scheduler/src/engine.fixture.ts';
import { TestManager } from '../manager.fixture.ts';

const puppets = new PuppetJobs();
const recursive = { recursive: true };
const DAILY = ['sd=2027/05/10', 'st=22:00', 'cy=(1,d)'];
let manager: TestManager;
let runs: RunObserver;

beforeAll(async () => {
  manager = await TestManager.start({ maxJobs: 20 });
  runs = new RunObserver(manager);
});

afterAll(() => manager.stop());

const paths = (units: readonly { path: string }[]) => units.map(({ path }) => path);
const nested = (name: string, ...keys: string[]) =>
  net(name, ...keys, 'a>sub', puppets.job('a'), net('sub', puppets.job('b')));

async function changePlan(path: string, change: object, more = {}) {
  const { done, failures } = await manager.call('plans/change', { unit: path, change, ...more });
  expect(failures).toEqual([]);
  return done;
}

/** A run that is under way, and tonight's still to come. */
async function runningAndPlanned(name: string) {
  await manager.define(nested(name, ...DAILY));
  puppets.block(`/${name}/a`);
  const planned = await manager.enter(`/${name}`, { timing: { kind: 'planned' } });
  const [{ execId: running }] = await changePlan(`/${name}`, { start: { kind: 'now' } });
  await runs.reaches(`/${name}/a`, 'running');
  expect(running).not.toBe(planned);
  return { planned, running };
}

describe('with -R', () => {
  it('kills the roots that are running, and reruns each of them once', async () => {
    await manager.define(unit('many', 'g', nested('busy'), nested('done'), nested('unregistered')));
    puppets.block('/many/busy/a');
    await Promise.all([manager.enter('/many/busy'), manager.enter('/many/done')]);
    await Promise.all([runs.reaches('/many/busy/a', 'running'), runs.reaches('/many/done', 'normal')]);

    const killed = await manager.call('runs/kill', { unit: '/many', select: recursive });
    expect([paths(killed.done), killed.failures]).toEqual([['/many/busy'], []]);
    await runs.reaches('/many/busy', 'kill');
    const again = await manager.call('runs/kill', { unit: '/many', select: recursive });
    expect(paths(again.failures)).toEqual(['/many/busy', '/many/done', '/many/unregistered']);

    puppets.unblock('/many/busy/a');
    const select = { recursive: true, registered: true };
    const rerun = await manager.call('runs/rerun', { unit: '/many', select, mode: 'top' });
    expect([paths(rerun.done), rerun.failures]).toEqual([['/many/busy', '/many/done'], []]);
    await runs.reaches('/many/done', 'normal');
    expect(puppets.starts('/many/done')).toBe('a sub/b a sub/b');
  });

  it('changes the status of the jobs that have the one asked for', async () => {
    await manager.define(nested('relabel'));
    puppets.exitWith('/relabel/sub/b', 9);
    const execId = await manager.enter('/relabel');
    await runs.reaches('/relabel', 'abnormal');
    const request = { unit: '/relabel', select: recursive, onlyFrom: ['abnormal' as const] };
    await expect(manager.call('runs/change-status', request)).rejects.toThrow('expected to, code or agent');
    expect(await manager.call('runs/change-status', { ...request, to: 'normal' })).toEqual({
      done: [{ path: '/relabel/sub/b', execId }],
      failures: [],
    });
    expect(await runs.status('/relabel')).toBe('normal');
  });

  it('moves a jobnet once, holds every level, and gives deadlines only to jobnets', async () => {
    await manager.define(nested('levels', ...DAILY));
    await manager.enter('/levels', { timing: { kind: 'planned' } });
    const changed = async (change: object) =>
      paths(await changePlan('/levels', change, { select: recursive }));
    expect(await changed({ start: { kind: 'shift', minutes: 30 } })).toEqual(['/levels']);
    expect((await runs.unit('/levels')).scheduledAt).toBe('2027-05-10T22:30:00.000+09:00');
    expect(await changed({ hold: true })).toEqual(['/levels', '/levels/a', '/levels/sub', '/levels/sub/b']);
    expect(await changed({ endDeadline: 'none' })).toEqual(['/levels', '/levels/sub']);
  });

  it('suspends the registered roots', async () => {
    await manager.define(unit('edit', 'g', nested('in', ...DAILY), nested('out')));
    await manager.enter('/edit/in', { timing: { kind: 'planned' } });
    expect(await manager.call('registrations/suspend', { unit: '/edit', select: recursive })).toEqual({
      done: [{ path: '/edit/in' }],
      failures: [],
    });
  });
});

describe('a temporary change', () => {
  it('moves and holds the next run of a running root, and changes a job in the running one', async () => {
    const { planned, running } = await runningAndPlanned('both');
    const meant = async (path: string, change: object) => (await changePlan(path, change))[0].execId;
    expect(await meant('/both', { start: { kind: 'move', time: '23:00' } })).toBe(planned);
    expect(await meant('/both', { hold: true })).toBe(planned);
    expect(await meant('/both', { hold: false })).toBe(planned);
    expect(await meant('/both', { priority: 3 })).toBe(running);
    expect(await meant('/both/sub/b', { hold: true })).toBe(running);
  });

  it('is audited under the run that it added, not the one that stays planned', async () => {
    const { running } = await runningAndPlanned('added');
    const { records } = await manager.call('history/audit', { limit: 1 });
    expect(records).toMatchObject([{ operation: 'plans/change', details: { execId: running } }]);
  });

  it("does not let a repeated release lift the next run's defined hold", async () => {
    const { running } = await runningAndPlanned('twice');
    expect((await changePlan('/twice', { hold: false }))[0].execId).toBe(running);
  });

  it('adds a run to a root that has none to come, and refuses anything else for it', async () => {
    await manager.define(nested('over'));
    const first = await manager.enter('/over');
    await runs.reaches('/over', 'normal');
    const { failures } = await manager.call('plans/change', { unit: '/over', change: { hold: true } });
    expect(failures).toMatchObject([{ error: { message: '/over has no run to come.' } }]);

    const [{ execId }] = await changePlan('/over', {
      start: { kind: 'move', date: '2027-05-12', time: '25:00' },
    });
    expect(execId).not.toBe(first);
    expect(await runs.unit('/over', execId ?? '')).toMatchObject({
      executionDate: '2027-05-12',
      scheduledAt: '2027-05-13T01:00:00.000+09:00',
    });
    expect((await manager.call('plans/list', { unit: '/over' })).changes).toMatchObject([
      {
        user: 'tester',
        execId,
        registrationNumber: null,
        change: { start: { date: '2027-05-12', time: '25:00' } },
      },
    ]);
    expect((await manager.call('plans/list', { unit: '/over', from: '2027-05-13' })).changes).toEqual([]);
  });
});

it('switches a definition at the release time', async () => {
  await manager.define(nested('live') + net('staged', puppets.job('new')));
  const release = { unit: '/live', source: '/staged', id: 'V2', date: '2027-05-10', time: '09:30' };
  const states = async () =>
    (await manager.call('releases/list', { unit: '/live' })).releases.map(({ state }) => state);
  await manager.call('releases/book', release);
  expect(await states()).toEqual(['waiting', 'in-force']);
  manager.clock.set('2027-05-10T09:30:00+09:00');
  expect(await states()).toEqual(['in-force', 'superseded']);
  await manager.enter('/live');
  await runs.reaches('/live', 'normal');
  expect(puppets.starts('/live')).toBe('new');
});

it('ends the wait for a stop that is withdrawn', async () => {
  await runningAndPlanned('slow');
  await manager.call('services/stop', { mode: 'jobnets' });
  const waiting = manager.call('services/wait', {});
  expect(await manager.call('services/status', {})).toMatchObject({
    state: 'stopping',
    stoppingAfter: 'jobnets',
  });
  await manager.call('services/withdraw-stop', {});
  expect(await waiting).toEqual({ outcome: 'running' });
});
