import { waitFor } from '../../../../test/support/wait-for.ts';
import { job, net, unit } from '../../../scheduler/src/engine.fixture.ts';
import { TestManager } from '../manager.fixture.ts';

let manager: TestManager;
let warnings: string[];
beforeEach(async () => {
  warnings = [];
  const logger = { info() {}, error() {}, warn: (_: object, message: string) => warnings.push(message) };
  // Monday 10 May 2027, 09:00 in Tokyo.
  manager = await TestManager.start({ agent: false, logger });
});
afterEach(() => manager.stop());

const change = (path: string, request: object) =>
  manager.call('calendars/change', { unit: path, ...request });
const calendars = async () => (await manager.call('calendars/list', {})).calendars;
const closed = (...days: string[]) => days.map((day) => ({ day, state: 'closed' }));

describe('calendars/change', () => {
  it('moves a planned run and leaves a fixed one, also from the calendar of / and after a restart', async () => {
    const daily = (name: string) => net(name, 'sd=2027/05/01', 'cy=(1,d)', 'st=20:00', 'sh=ca', job('job'));
    await manager.define(daily('planned') + daily('fixed'));
    const planned = await manager.enter('/planned', { timing: { kind: 'planned' } });
    const fixed = await manager.enter('/fixed', { timing: { kind: 'fixed', futureGenerations: 1 } });
    await change('/', { baseTime: '6:00', entries: closed('mo', '2027-05-11') });
    await manager.stopManager();
    await manager.startManager();

    const period = { from: '2027-05-10', to: '2027-05-12' };
    const { runs } = await manager.call('registrations/schedule', { unit: '/planned', period });
    expect(runs).toMatchObject([{ start: { date: '2027-05-12', time: '20:00' } }]);
    expect(await manager.call('runs/wait', { execId: planned })).toEqual({ outcome: 'deleted' });
    expect(await manager.call('runs/get', { unit: '/fixed' })).toMatchObject({
      run: { execId: fixed, status: 'time-wait' },
    });
  });

  it('names the groups that override a closing, closes it there too, and undoes it without opening a weekend', async () => {
    const daily = net('net', 'sd=2027/05/01', 'cy=(1,d)', 'st=20:00', job('job'));
    await manager.define(unit('shop', 'g', 'op=we', daily) + unit('bank', 'g', daily));
    for (const path of ['/shop/net', '/bank/net']) await manager.enter(path, { timing: { kind: 'planned' } });
    await change('/', { entries: closed('sa', 'su') });
    const days = [12, 13, 14, 15, 16, 17].map((date) => `2027-05-${date}`);
    const preview = async (request: object) => {
      const { overriding, dates } = await manager.call('console/calendar-preview', { unit: '/', ...request });
      const runs = dates.map(
        ({ path, added, removed }) => `${path} ${[...added, ...removed].map(({ date }) => date.slice(8))}`,
      );
      return { overriding, runs };
    };

    const closing = { entries: closed(...days) };
    expect(await preview(closing)).toEqual({
      overriding: [{ path: '/shop', state: 'open', entry: 'weekday', days: ['2027-05-12'] }],
      runs: ['/shop/net 13,14,17', '/bank/net 12,13,14,17'],
    });
    expect(await change('/', { ...closing, alsoIn: ['/shop'] })).toEqual({
      groups: ['/', '/shop'],
      overriding: [],
    });

    const entries = days.map((day) => ({ day, state: 'reopened' }));
    expect((await preview({ unit: '/bank', entries })).runs).toEqual(['/bank/net 12,13,14,17']);
    expect((await preview({ entries })).overriding).toMatchObject([{ path: '/shop', state: 'closed' }]);
    await change('/', { entries, alsoIn: ['/shop'] });
    expect((await manager.call('units/text', { unit: '/' })).text).not.toMatch(/(op|cl)=2027/);
  });

  it('drops, clears, reopens and removes entries, in all the groups of -R or in none', async () => {
    await manager.define(
      unit(
        'g',
        'g',
        'cl=2027/1/1',
        'cl=2027/01/02',
        'cl=2027/01/03',
        'cl=2027/01/04',
        unit('sub', 'g'),
        net('net'),
      ),
    );
    const entries = [
      { day: '2027-01-03', state: 'open' },
      { day: '2027-01-04', state: null },
    ];
    expect(await change('/g', { select: { recursive: true }, dropUntil: '2027-01-01', entries })).toEqual({
      groups: ['/g', '/g/sub'],
      overriding: [],
    });
    await expect(change('/g', { clear: true, entries: closed('1900-01-01') })).rejects.toMatchObject({
      code: 'bad-definition',
    });
    await expect(change('/g/net', { clear: true })).rejects.toMatchObject({ code: 'wrong-unit-type' });
    expect(await calendars()).toMatchObject([
      { group: '/g', closed: ['2027-01-02'], open: ['2027-01-03'] },
      { group: '/g/sub', closed: [], open: ['2027-01-03'] },
    ]);
    await change('/g', { clear: true });
    expect(await calendars()).toMatchObject([{ group: '/g/sub' }]);
  });
});

it('closes holidays, but not a date that the group or one above has opened', async () => {
  await manager.define(
    unit(
      'top',
      'g',
      'op=2028/05/03',
      unit(
        'g',
        'g',
        'op=2028/05/04',
        'cl=2028/01/01',
        unit('shop', 'g', 'op=fr'),
        unit('office', 'g', 'op=tu'),
      ),
    ),
  );
  const request = {
    unit: '/top/g',
    dates: ['2028-05-05', '2028-05-04', '2028-05-03', '2028-01-01', '2028-05-05'],
  };
  const before = await calendars();
  const rehearsed = await manager.call('calendars/close-holidays', { ...request, dryRun: true });
  expect(rehearsed).toEqual({
    days: [
      { date: '2028-01-01', outcome: 'already-closed' },
      { date: '2028-05-03', outcome: 'kept-open', openedBy: '/top' },
      { date: '2028-05-04', outcome: 'kept-open', openedBy: '/top/g' },
      { date: '2028-05-05', outcome: 'added' },
    ],
    reopenedBy: ['/top/g/shop'],
    effects: { period: { from: '2027-05-10', to: '2029-05-09' }, dates: [], registered: [], blocked: [] },
  });
  expect(await calendars()).toEqual(before);

  expect(await manager.call('calendars/close-holidays', request)).toEqual(rehearsed);
  expect((await calendars())[1]).toMatchObject({
    closed: ['2028-01-01', '2028-05-05'],
    open: ['2028-05-04'],
  });
  await manager.call('calendars/close-holidays', { ...request, overwrite: true });
  expect((await calendars())[1]).toMatchObject({
    closed: ['2028-01-01', '2028-05-03', '2028-05-04', '2028-05-05'],
    open: [],
  });
});

it('warns from 60 days before the last dated entry, and logs that once a day', async () => {
  await manager.define(unit('g', 'g', 'cl=2027/07/10'));
  const runningOut = async () => (await manager.call('calendars/running-out', {})).calendars;
  expect(await runningOut()).toEqual([]);

  for (const [count, day] of ['11', '12'].entries()) {
    manager.clock.set(`2027-05-${day}T09:00:00+09:00`);
    await waitFor(() => warnings.length > count);
  }
  expect(await runningOut()).toMatchObject([{ service: 'AJSROOT1', group: '/g', lastDate: '2027-07-10' }]);
  expect(warnings).toEqual(Array(2).fill(expect.stringContaining('/g end on 2027-07-10')));
});
