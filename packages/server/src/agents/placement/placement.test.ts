import { MINUTE_MS } from '@yakan/core-model';
import { waitFor } from '../../../../../test/support/wait-for.ts';
import { TestManager } from '../../manager.fixture.ts';
import { GatedRun, limit, useHosts } from '../hosts.fixture.ts';

let manager: TestManager;
beforeAll(async () => {
  manager = await TestManager.start({ services: ['AJSROOT1', 'AJSROOT2'] });
});
afterAll(() => manager.stop());
const hosts = useHosts(() => manager);
const run = (jobs: Record<string, string>, service?: string) => GatedRun.start(manager, jobs, { service });
const failure = (words: string) => ({
  status: 'fail',
  code: -1,
  reason: { en: expect.stringContaining(words) },
});
const unplaced = { status: 'queuing', attempts: [{ host: null }] };

describe('a job for an execution agent', () => {
  it('fails in the commit that reaches it if there is no such agent', async () => {
    const net = await run({ a: 'nowhere' });
    expect(await net.job('a')).toMatchObject(failure('"nowhere" is not defined'));
    expect(net.ranOn('a')).toEqual([]);
  });

  it("runs on the manager's host under that host's name", async () => {
    await manager.call('agents/add', { name: 'manager' });
    const net = await run({ a: 'manager' });
    await net.finish('a');
    expect(net.ranOn('a')).toEqual(['local']);
  });

  it("keeps to its own agent's limit on a shared host, also after that host's agent restarts", async () => {
    const host = await hosts.started('shared');
    await manager.call('agents/add', { name: 'narrow', host: 'shared', bands: limit(1) });
    const net = await run({ a: 'narrow', b: 'narrow', c: 'shared' });
    expect(await net.job('b')).toMatchObject({ attempts: [{ agent: 'narrow', host: 'shared' }] });
    await net.reaches('a', 'running');
    await net.reaches('c', 'running');
    await host.vanish();
    await host.start();
    await net.finish('c');
    expect(net.ranOn('b')).toEqual([]);
    await net.finish('a', 'b');
    expect([net.ranOn('a'), net.ranOn('b')]).toEqual([['shared'], ['shared']]);
  });

  it.each([
    ['effective', true, true],
    ['ineffective', false, true],
    ['hold', true, false],
    ['blockade', false, false],
  ] as const)('under %s is accepted: %s, and if queued is sent: %s', async (restriction, accepts, sends) => {
    const name = restriction;
    await hosts.started(name);
    await manager.call('agents/add', { name: `${name}2`, host: name });
    await manager.call('agents/change', { name, bands: limit(0) });
    const placed = await run({ a: name });
    await manager.call('agents/change', { name, restriction: 'hold' });
    const waiting = await run({ a: name });
    expect(await waiting.job('a')).toMatchObject(unplaced);

    await manager.call('agents/change', { name, restriction, bands: limit(5) });
    const late = await run({ a: name, witness: `${name}2` });
    expect(await late.job('a')).toMatchObject(accepts ? { reason: null } : failure('accepts no jobs'));
    await late.finish('witness');
    for (const net of [placed, waiting]) await net.reaches('a', sends ? 'running' : 'queuing');

    await manager.call('agents/change', { name, restriction: 'effective' });
    for (const net of accepts ? [placed, waiting, late] : [placed, waiting]) await net.finish('a');
  });

  it('starts when the clock enters its time band', async () => {
    await hosts.started('night');
    await manager.call('agents/change', {
      name: 'night',
      bands: [{ from: '09:30', to: '10:00', maxJobs: 1 }],
    });
    const net = await run({ a: 'night', witness: '@SYSTEM' });
    manager.clock.advance(29 * MINUTE_MS);
    await net.finish('witness');
    expect(net.ranOn('a')).toEqual([]);
    manager.clock.advance(MINUTE_MS);
    await net.finish('a');
  });

  it('stays on its host when the agent is moved, and keeps the agent from being deleted', async () => {
    const old = await hosts.joined('old');
    await hosts.started('new');
    const before = await run({ a: 'old' });
    await manager.call('agents/change', { name: 'old', host: 'new' });
    await expect(manager.call('agents/delete', { kind: 'agent', name: 'old' })).rejects.toThrow('1 queued');
    const after = await run({ a: 'old' });
    await after.finish('a');
    await old.start();
    await before.finish('a');
    expect([before.ranOn('a'), after.ranOn('a')]).toEqual([['old'], ['new']]);
  });
});

describe('a job for a group', () => {
  it('goes to a connected member by priority, and waits here for the first free slot', async () => {
    await Promise.all([hosts.started('main'), hosts.started('spare'), hosts.joined('down')]);
    await manager.call('agents/change', { name: 'main', bands: limit(2) });
    await manager.call('agents/change', { name: 'spare', bands: limit(1) });
    const members = [{ agent: 'down' }, { agent: 'main', priority: 9 }, { agent: 'spare', priority: 1 }];
    await manager.call('agents/add-group', { name: 'ap', members });
    const net = await run({ a: 'ap', b: 'ap', c: 'ap', d: 'ap' });
    const other = await run({ e: 'ap' }, 'AJSROOT2');
    expect(await net.job('d')).toMatchObject(unplaced);

    await net.finish('c');
    expect(await net.job('d')).toMatchObject({ attempts: [{ agent: 'spare', host: 'spare' }] });
    expect(await other.job('e')).toMatchObject(unplaced);
    await net.finish('a');
    await other.finish('e');
    await net.finish('b', 'd');
    expect([...'abcd'].flatMap((job) => net.ranOn(job))).toEqual(['main', 'main', 'spare', 'spare']);
    expect(other.ranOn('e')).toEqual(['main']);
  });

  it('is placed when a member connects, and ends at once if killed before', async () => {
    const host = await hosts.joined('late');
    await manager.call('agents/add-group', { name: 'lates', members: [{ agent: 'late' }] });
    const [killed, kept] = [await run({ a: 'lates' }), await run({ a: 'lates' })];
    await manager.call('runs/kill', { unit: `/${killed.name}` });
    expect(await killed.job('a')).toMatchObject({ status: 'kill', attempts: [{ host: null }] });
    await host.start();
    await kept.finish('a');
    expect(killed.ranOn('a')).toEqual([]);
  });

  it('fails if no member accepts jobs, or none connects for 10 minutes', async () => {
    await manager.call('agents/add', { name: 'ghost', restriction: 'ineffective' });
    await manager.call('agents/add-group', { name: 'ghosts', members: [{ agent: 'ghost' }] });
    expect(await (await run({ a: 'ghosts' })).job('a')).toMatchObject(
      failure('no execution agent that accepts'),
    );
    await manager.call('agents/change', { name: 'ghost', restriction: 'effective' });
    const net = await run({ a: 'ghosts' });
    manager.clock.advance(9 * MINUTE_MS);
    expect(await net.job('a')).toMatchObject(unplaced);
    manager.clock.advance(MINUTE_MS);
    expect(await net.reaches('a', 'fail')).toMatchObject(failure('connected for 10 minutes'));
  });

  it('stays queued through a blockade and a restart of the manager', async () => {
    await manager.call('agents/add-group', {
      name: 'g',
      members: [{ agent: '@SYSTEM' }],
      restriction: 'hold',
    });
    const net = await run({ a: 'g' });
    await manager.call('agents/change-group', { name: 'g', restriction: 'blockade' });
    await manager.stopManager();
    await manager.startManager();
    // An agent that stayed away for the hour would rightly fail the job.
    await waitFor(async () => (await manager.call('manager/status', {})).agentConnected);
    manager.clock.advance(60 * MINUTE_MS);
    expect(await net.job('a')).toMatchObject(unplaced);
    await manager.call('agents/change-group', { name: 'g', restriction: 'effective' });
    await net.finish('a');
  });
});
