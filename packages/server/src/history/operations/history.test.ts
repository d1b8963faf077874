import { job, net, unit } from '../../../../scheduler/src/engine.fixture.ts';
import { TestManager } from '../../manager.fixture.ts';

let manager: TestManager;

// Without an agent, jobs stay queued.
beforeAll(async () => {
  manager = await TestManager.start({ agent: false, services: ['AJSROOT1', 'AJSROOT2'] });
});

afterAll(() => manager.stop());

const audit = async (filter: object) => (await manager.call('history/audit', filter)).records;
const operations = async (filter: object) => (await audit(filter)).map(({ operation }) => operation);

describe('the audit trail', () => {
  it('has one record for each change, and none for a refusal or a query', async () => {
    const text = unit('g', 'g', net('net', job('a')), net('other', job('a')));
    const root = { unit: '/g/net' };
    const changes = [
      ['units/define', { parent: '/', files: [{ name: 'odd\0name', text }] }],
      ['units/edit', { ...root, changes: [{ key: 'cm', value: 'nightly' }] }],
      ['units/copy', { unit: '/g/other', to: '/g/copy' }],
      ['units/delete', { unit: '/g/copy' }],
      ['calendars/change', { unit: '/g', entries: [{ day: 'su', state: 'closed' }] }],
      ['calendars/close-holidays', { unit: '/g', dates: ['2027-07-19'] }],
      ['registrations/enter', { ...root, timing: { kind: 'immediate' } }],
      ['plans/change', { ...root, change: { priority: 2 } }],
      ['runs/change-status', { unit: '/g/net/a', to: 'abnormal' }],
      ['runs/rerun', root],
      ['registrations/suspend', { ...root, evenIfRunning: true }],
      ['registrations/resume', root],
      ['runs/interrupt', root],
      ['runs/kill', root],
      ['runs/change-status', { unit: '/g/net/a', to: 'abnormal' }],
      ['releases/book', { ...root, source: '/g/other', id: 'V2', date: '2030-01-01' }],
      ['releases/cancel', root],
      ['services/suppress', { suppressed: true }],
      ['registrations/enter', { unit: '/g/other', timing: { kind: 'planned' } }],
      ['registrations/leave', { unit: '/g/other' }],
      ['services/stop', { mode: 'now' }],
      ['services/start', { mode: 'hot', suppressed: false }],
    ] as const;
    for (const [name, request] of changes) await manager.call(name, request as never, 'sato');
    expect((await manager.call('runs/kill', root, 'sato')).failures).toHaveLength(1);
    await expect(manager.call('services/start', { mode: 'cold' }, 'sato')).rejects.toThrow('already running');
    await manager.call('plans/list', root, 'sato');

    expect(await operations({ user: 'sato' })).toEqual(changes.map(([name]) => name));
    expect(await audit({ operation: 'runs/rerun' })).toEqual([
      {
        id: expect.any(Number),
        at: '2027-05-10T09:00:00.000+09:00',
        service: 'AJSROOT1',
        user: 'sato',
        operation: 'runs/rerun',
        unit: '/g/net',
        details: { unit: '/g/net', execId: '@A100' },
      },
    ]);
  });

  it("finds a unit's definition under the group that brought it, and not its neighbours'", async () => {
    await manager.define(unit('held', 'g', net('in', job('a')), net('in2', job('a'))));
    await manager.define(net('held2', job('a')));
    await manager.call('units/delete', { unit: '/held/in2' });
    await manager.call('units/delete', { unit: '/held/*' });
    expect(await audit({ unit: '/held/in' })).toMatchObject([
      { operation: 'units/define', details: { units: ['/held'] } },
      { operation: 'units/delete', unit: '/held/*' },
    ]);
  });

  it('filters by service and time, with both ends included, and pages backwards', async () => {
    const service = 'AJSROOT2';
    const times = ['11T23:59:59', '12T00:00:00', '12T03:00:59', '12T03:01:00'];
    for (const time of times) {
      manager.clock.set(`2027-05-${time}+09:00`);
      await manager.call('services/suppress', { service, suppressed: false });
    }
    const found = async (filter: object) =>
      (await audit({ service, ...filter })).map(({ at }) => at.slice(8, 19));
    expect(await found({ operation: 'services' })).toEqual(times);
    expect(await found({ operation: 'serv' })).toEqual([]);
    expect(await found({ to: '2027-05-11' })).toEqual(times.slice(0, 1));
    expect(await found({ from: '2027/5/12', to: '2027-05-11 27:00' })).toEqual(times.slice(1, 3));
    expect(await found({ from: '2027-05-11T18:01:00.000Z' })).toEqual(times.slice(3));
    expect(await found({ from: '2027-05-12T03:01+09:00' })).toEqual(times.slice(3));
    await expect(found({ from: 'yesterday' })).rejects.toThrow('expected a time such as');

    const { records, earlier } = await manager.call('history/audit', { service, limit: 3 });
    expect(earlier).toBe(records[0].id);
    expect(await manager.call('history/audit', { service, limit: 1, before: records[0].id })).toMatchObject({
      records: [{ at: expect.stringContaining(times[0]) }],
      earlier: null,
    });
  });
});

it('pages the scheduler log forwards, by type, unit and time', async () => {
  const service = 'AJSROOT2';
  await manager.define(net('one', 'ha=y', job('a')) + net('two', job('a')), service);
  manager.clock.set('2027-05-13T01:00:00+09:00');
  await manager.enter('/one', { service });
  manager.clock.set('2027-05-13T02:00:00+09:00');
  await manager.enter('/two', { service });
  const log = (filter: object) => manager.call('history/scheduler-log', { service, ...filter });
  const types = async (filter: object) => (await log(filter)).entries.map(({ type }) => type);

  expect(await types({})).toEqual(['A001', 'A011', 'N005', 'N001']);
  expect(await types({ types: ['A', 'N001'] })).toEqual(['A001', 'A011', 'N001']);
  expect(await types({ unit: '/one' })).toEqual(['N005']);
  expect(await types({ from: '2027-05-13', to: '2027-05-13 01:59' })).toEqual(['N005']);
  const { later } = await log({ limit: 3 });
  expect(await log({ after: later })).toMatchObject({ entries: [{ path: '/two' }], later: null });
  await expect(log({ types: ['N999'] })).rejects.toThrow('expected a log type');
});
