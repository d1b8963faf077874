import { job, net, unit } from '../../../scheduler/src/engine.fixture.ts';
import { TestManager } from '../manager.fixture.ts';

const daily = (name: string, time = '20:00', ...parts: string[]) =>
  net(name, 'sd=2027/05/01', 'cy=(1,d)', `st=${time}`, 'rg=9', job('job'), ...parts);

let manager: TestManager;
beforeAll(async () => {
  // Monday 10 May 2027, 09:00 in Tokyo.
  manager = await TestManager.start();
});
afterAll(() => manager.stop());

const enter = (path: string, request: object) =>
  manager.call('registrations/enter', { unit: path, timing: { kind: 'planned' }, ...request });
const fixed = (from: string, to: string) => ({ timing: { kind: 'fixed', period: { from, to } } });
const leave = (path: string, scope?: object) =>
  manager.call('registrations/leave', { unit: path, ...(scope && { scope }) });
const saved = async (path: string, request = {}) =>
  (await manager.call('registrations/export', { unit: path, ...request })).registrations;
const starts = async (path: string) =>
  (await saved(path)).flatMap(({ timing }) =>
    timing.kind === 'listed' ? timing.runs.map(({ start }) => `${start.date} ${start.time}`) : [],
  );

describe('registrations/enter', () => {
  it('registers the root jobnets of a group, and goes on past one that is refused', async () => {
    await manager.define(
      unit('many', 'g', daily('a'), daily('b', '20:00', net('nested')), unit('sub', 'g', daily('c'))),
    );
    await enter('/many/b', {});
    const { done, failures } = await enter('/many', { select: { recursive: true } });
    expect(done.map(({ path }) => path)).toEqual(['/many/a', '/many/sub/c']);
    expect(failures).toMatchObject([{ path: '/many/b', error: { code: 'already-registered' } }]);
    expect(await enter('/many', { select: { recursive: true, registered: false } })).toEqual({
      done: [],
      failures: [],
    });
    for (const path of ['/many', '/many/b/nested', '/many/a/job'])
      await expect(enter(path, { select: { only: 'root-jobnets' } })).rejects.toMatchObject({
        code: 'wrong-unit-type',
      });
  });

  it('says why a plan has no run', async () => {
    await manager.define(net('past', 'sd=2020/01/01', job('job')));
    const { done } = await enter('/past', {});
    expect(done).toMatchObject([{ execIds: [], noPlan: { en: expect.stringContaining('rule 1') } }]);
  });

  it.each([
    [{ X: 'a' }, 'not the name'],
    [{ '?AJS2X?': 'a' }, 'not the name'],
    [{ AJS2X: 'あ'.repeat(256) }, 'longer than 255'],
    [{ AJS2X: 'a\0b' }, 'NUL'],
    [Object.fromEntries(Array.from({ length: 33 }, (_, n) => [`AJS2N${n}`, ''])), 'at most 32'],
    [Object.fromEntries(Array.from({ length: 16 }, (_, n) => [`AJS2N${n}`, 'x'.repeat(255)])), 'in all'],
  ])('refuses macros beyond the limits (%#)', async (macros, message) => {
    await expect(enter('/any', { macros })).rejects.toThrow(message);
  });

  it('refuses a list that does not fit the jobnet, and registers none of it', async () => {
    await manager.define(daily('listed'));
    const good = { start: { date: '2027-05-11', time: '8:00' } };
    for (const [bad, message] of [
      [{ name: 'other' }, 'named other'],
      [{ units: [{ name: 'gone' }] }, '/listed/gone'],
      [{ units: [{ name: 'job', kind: 'jobnet', start: 'none' }] }, 'as a jobnet'],
    ] as const) {
      const runs = [good, { start: { date: '2027-05-12', time: '8:00' }, ...bad }];
      await expect(manager.enter('/listed', { timing: { kind: 'listed', runs } })).rejects.toThrow(message);
    }
    expect(await saved('/listed')).toEqual([]);
  });

  it("keeps the caller's zone, through an export too, and shows times in any", async () => {
    await manager.define(daily('zoned'));
    await expect(enter('/zoned', { zone: 'Mars' })).rejects.toThrow('TZ=Mars is no time zone');
    expect((await enter('/zoned', { zone: 'UTC' })).done[0].notes[0].en).toContain('the clock of UTC');
    const [registration] = await saved('/zoned');
    await leave('/zoned');
    await manager.enter('/zoned', registration);
    const shown = async (zone?: string) => {
      const { generations } = await manager.call('runs/show', { unit: '/zoned', zone });
      return [generations[0].zone, generations[0].units[0].scheduledAt];
    };
    expect(await shown()).toEqual(['UTC', '2027-05-11T05:00:00.000+09:00']);
    expect(await shown('IST-5:30')).toEqual(['UTC', '2027-05-11T01:30:00.000+05:30']);

    await manager.define(daily('zoned-next'));
    await manager.call('releases/book', {
      unit: '/zoned',
      source: '/zoned-next',
      id: 'R',
      date: '2027-06-01',
    });
    const { releases } = await manager.call('releases/list', { unit: '/zoned', zone: 'JST-9' });
    expect(releases[0].at).toBe('2027-06-01T09:00:00.000+09:00');

    const change = { start: { kind: 'move', time: '21:00' } };
    const { failures } = await manager.call('plans/change', { unit: '/zoned', change, zone: 'Japan' });
    expect(failures[0].error.text.en).toContain('registered in the time zone UTC');
    await manager.call('plans/change', { unit: '/zoned', change, zone: 'UTC0' });
    expect(await shown('UTC')).toEqual(['UTC', '2027-05-10T21:00:00.000+00:00']);
  });
});

it('says when a change of the calendar starts a run at once', async () => {
  await manager.define(unit('reopened', 'g', 'cl=2027/05/10', daily('net', '08:00')));
  await enter('/reopened/net', {});
  const entries = [{ day: '2027-05-10', state: 'open' }];
  const { warnings } = await manager.call('calendars/change', { unit: '/reopened', entries });
  expect(warnings).toMatchObject([{ code: 'starts-at-once', path: '/reopened/net' }]);
});

describe('registrations/leave', () => {
  it('tells calendar dates from execution dates', async () => {
    await manager.define(daily('night', '25:00'));
    await enter('/night', fixed('2027-05-11', '2027-05-15'));
    await leave('/night', { kind: 'period', by: 'calendar-date', from: '2027-05-12', to: '2027-05-12' });
    await leave('/night', { kind: 'period', by: 'execution-date', from: '2027-05-13', to: '2027-05-13' });
    await leave('/night', { kind: 'generation', generation: { registrationNumber: '20270515001' } });
    expect(await starts('/night')).toEqual(['2027-05-12 25:00', '2027-05-14 25:00']);

    const empty = await leave('/night', {
      kind: 'period',
      by: 'execution-date',
      from: '2027-06-01',
      to: '2027-06-02',
    });
    expect(empty.failures).toMatchObject([{ error: { code: 'run-not-found' } }]);
    await leave('/night');
    expect((await leave('/night')).failures).toMatchObject([{ error: { code: 'not-registered' } }]);
  });

  it("refuses another jobnet's execution ID", async () => {
    await manager.define(daily('mine') + daily('theirs'));
    await enter('/mine', {});
    const execId = await manager.enter('/theirs', { timing: { kind: 'planned' } });
    const { failures } = await leave('/mine', { kind: 'generation', generation: { execId } });
    expect(failures).toMatchObject([{ error: { code: 'run-not-found' } }]);
  });
});

describe('registrations/export', () => {
  const again = async (path: string) => {
    const before = await saved(path);
    await leave(path);
    for (const registration of before) await manager.enter(path, registration);
    expect(await saved(path)).toEqual(before);
    return before;
  };

  it("brings a plan back with its macros and its anchor, and without today's run a second time", async () => {
    await manager.define(net('weekly', 'sd=en', 'cy=(1,w)', 'st=08:00', job('job')));
    const timing = { kind: 'planned' };
    const execId = await manager.enter('/weekly', {
      timing,
      registeredOn: '2027-05-03',
      macros: { AJS2A: '1' },
      skipIfMissed: false,
    });
    await manager.call('runs/wait', { execId });
    expect(await again('/weekly')).toMatchObject([
      {
        timing,
        macros: { AJS2A: '1' },
        registeredOn: '2027-05-03',
        plannedUntil: '2027-05-10T08:00:00.000+09:00',
      },
    ]);
    expect(await saved('/weekly', { method: 'fixed' })).toEqual([]);
  });

  it('brings fixed runs back with their holds, their own macros and their count', async () => {
    await manager.define(daily('fixed'));
    await enter('/fixed', { timing: { kind: 'fixed', futureGenerations: 2 }, holdFirst: true });
    const runs = [{ start: { date: '2027-06-01', time: '30:15' }, units: [{ name: 'job', hold: true }] }];
    await enter('/fixed', { timing: { kind: 'listed', runs }, macros: { AJS2B: '2' }, skipIfMissed: true });
    expect(await again('/fixed')).toMatchObject([
      { timing: { runs }, macros: { AJS2B: '2' }, skipIfMissed: true },
      {
        timing: {
          futureGenerations: 2,
          runs: [{ start: { date: '2027-05-10' }, hold: true }, { start: { date: '2027-05-11' } }],
        },
      },
    ]);
    expect(await saved('/fixed', { method: 'planned' })).toEqual([]);
  });

  it.each([
    ['planned', { kind: 'planned' }],
    ['period', { kind: 'fixed', period: { from: '2027-05-10', to: '2027-05-10' } }],
    ['count', { kind: 'fixed', futureGenerations: 1 }],
  ])(
    'does not bring back a %s run that was made after the export, even under an edited time',
    async (name, timing) => {
      const path = `/fired-${name}`;
      await manager.define(daily(path.slice(1)));
      const execId = await manager.enter(path, { timing });
      const [registration] = await saved(path);
      await manager.call('plans/change', { unit: path, change: { start: { kind: 'now', replace: true } } });
      await manager.call('runs/wait', { execId });
      await leave(path);
      await manager.define(daily(path.slice(1), '21:00'));
      const { done } = await manager.call('registrations/enter', registration);
      expect(done[0].notes[0].en).toContain('has already run for 2027-05-10');
      const { generations } = await manager.call('runs/show', { unit: path });
      expect(generations.map(({ executionDate }) => executionDate)).toEqual(
        name === 'period' ? [] : ['2027-05-11'],
      );
    },
  );

  it("takes a plan's skips and moves to a service that knows nothing of them", async () => {
    await manager.define(daily('there') + daily('here', '21:00'));
    await enter('/there', {});
    for (const start of [{ kind: 'cancel' }, { kind: 'move', date: '2027-05-13', time: '03:00' }])
      await manager.call('plans/change', { unit: '/there', change: { start } });
    const text = JSON.stringify(await saved('/there')).replaceAll('there', 'here');
    await manager.call('registrations/enter', JSON.parse(text)[0]);
    const { generations } = await manager.call('runs/show', {
      unit: '/here',
      generations: {
        kind: 'execution-dates',
        from: { year: 2027, month: 5, day: 10 },
        to: { year: 2027, month: 5, day: 13 },
      },
    });
    expect(generations.map(({ units }) => units[0].scheduledAt.slice(8, 16)).sort()).toEqual([
      '12T21:00',
      '13T03:00',
      '13T21:00',
    ]);
  });

  it('warns that the hold on a planned run is not saved', async () => {
    await manager.define(daily('held'));
    await enter('/held', { holdFirst: true });
    const { warnings } = await manager.call('registrations/export', { unit: '/held' });
    expect(warnings).toMatchObject([{ en: expect.stringContaining('are not saved') }]);
  });
});

it('refuses to list the schedule of more generations than can be registered', async () => {
  await manager.define(daily('long'));
  const period = { from: '2027-05-01', to: '2999-12-31' };
  await expect(manager.call('registrations/schedule', { unit: '/long', period })).rejects.toMatchObject({
    code: 'limit-exceeded',
  });
});
