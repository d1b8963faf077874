import { shellJob, withElements } from '../../../../test/support/definitions.ts';
import { TestManager } from '../manager.fixture.ts';

const job = (header: string, keys = '') => shellJob(header, 'echo secret', keys);
const net = (header: string, ...parts: string[]) => withElements(header, 'n', ...parts);
const group = (header: string, ...parts: string[]) => withElements(header, 'g', ...parts);

const ESTATE = [
  group(
    'all,,,',
    net('sales,,ann,SALES', job('a,,,')),
    net('pay,,,HR', job('a,,,')),
    net('mixed,,,SALES', job('a,,,'), job('b,,,HR')),
    net('open,,,', job('a,,,')),
  ),
  group('hr,,,HR', net('lodger,,,SALES', job('a,,,'))),
  group('plan,,,', 'gty=p', net('v1,,,HR', job('a,,,'))),
].join('');

const REFUSED = { code: 'not-permitted' };
const NOW = { timing: { kind: 'immediate' } } as const;

let manager: TestManager;
let execId: string;
const tokens: Record<string, string> = {};

const as = (user: string) => (name, request) => manager.callWith(tokens[user], name, request);
const [ann, bob, cat, dan] = ['ann', 'bob', 'cat', 'dan'].map(as);
const define = (user, parent: string, text: string) =>
  user('units/define', { parent, files: [{ name: 'x.def', text }], onExisting: 'replace' });

beforeAll(async () => {
  manager = await TestManager.start();
  const levels = {
    ann: ['Manager:SALES'],
    bob: ['Manager:SALES', 'Guest:HR'],
    cat: ['Admin:SALES'],
    dan: ['Admin'],
  };
  await Promise.all(
    Object.entries(levels).map(async ([name, held]) => (tokens[name] = await manager.addUser(name, ...held))),
  );
  await manager.define(ESTATE);
  execId = await manager.enter('/all/pay');
  await manager.call('runs/wait', { execId });
  await manager.call('runs/wait', { execId: await manager.enter('/all/sales') });
  await manager.call('calendars/change', { unit: '/hr', entries: [{ day: '2027-05-12', state: 'closed' }] });
});
afterAll(() => manager.stop());

describe('viewing', () => {
  it('leaves out of a search what is in another group, and a jobnet that holds any of it', async () => {
    const { units } = await ann('units/list', { unit: '/', select: { recursive: true, only: 'jobnets' } });
    expect(units.map(({ path }) => path)).toEqual(['/all/sales', '/all/open', '/hr/lodger']);
    const { generations } = await ann('runs/show', { unit: '/all', select: { recursive: true } });
    expect(generations.map(({ root }) => root)).toEqual(['/all/sales']);
    expect(await ann('calendars/list', {})).toEqual({ calendars: [] });
    expect(await ann('calendars/running-out', {})).toEqual({ calendars: [] });
    expect((await bob('calendars/list', {})).calendars).toHaveLength(1);
  });

  it.each([
    ['units/list', { unit: '/all/pay' }],
    ['units/describe', { unit: '/all/pay/a' }],
    ['units/describe', { unit: '/all/mixed' }],
    ['units/calendar', { unit: '/hr' }],
    ['units/export', { unit: '/all' }],
    ['units/export', { unit: '/hr', select: { recursive: true } }],
    ['units/explain', { unit: '/all/pay/a' }],
    ['units/explain', { unit: '/plan/a' }],
    ['runs/show', { unit: '/plan/a' }],
    ['runs/get', { unit: '/all/pay' }],
    ['registrations/schedule', { unit: '/all/pay', period: { from: '2027-05-01', to: '2027-05-02' } }],
    ['calendars/close-holidays', { unit: '/hr', dates: ['2027-05-12'], dryRun: true }],
  ])('refuses %s of %j', (name, request) => expect(ann(name, request)).rejects.toMatchObject(REFUSED));

  it('refuses a run that is named only by its execution ID', async () => {
    const output = { execId, unit: '/all/pay/a', attempt: 1, stream: 'stdout' };
    await expect(ann('runs/output', output)).rejects.toMatchObject(REFUSED);
    await expect(ann('runs/wait', { execId })).rejects.toMatchObject(REFUSED);
    await expect(ann('runs/watch', { execId })).rejects.toMatchObject(REFUSED);
    expect(atob((await bob('runs/output', output)).base64)).toBe('secret\n');
  });

  it('shows only the history of what is viewed', async () => {
    const { entries } = await ann('history/scheduler-log', {});
    expect(new Set(entries.flatMap(({ path }) => path ?? []))).toEqual(
      new Set(['/all/sales', '/all/sales/a']),
    );
    const { records } = await ann('history/audit', {});
    expect(records.map(({ unit, details }) => details.units ?? unit)).toEqual([
      ['/all', '/all/sales', '/all/open', '/hr/lodger', '/plan'],
      '/all/sales',
    ]);
  });

  it('shows a group what an apply from / did to its units, and the deletion of them', async () => {
    const apply = async (...units: string[]) => {
      const request = {
        parent: '/',
        files: [{ name: 'all.def', text: group('git,,,', ...units) }],
        prune: 'within',
      };
      const { version } = await manager.call('units/plan', request);
      await manager.call('units/apply', { ...request, version });
    };
    const [a, b, theirs] = ['a,,,SALES', 'b,,,SALES', 'theirs,,,HR'].map((header) => net(header));
    await apply(a, b);
    await apply(a, b, theirs);
    await apply(a);
    await manager.call('units/delete', { unit: '/git/a' });
    const shown = async (request: object) => {
      const { records, earlier } = await ann('history/audit', request);
      return [records.map(({ operation, unit, details }) => [operation, unit, details]), earlier];
    };
    const deletion = ['units/delete', '/git/a', { unit: '/git/a' }];
    const pruning = ['units/apply', '/', { units: [], deleted: ['/git/b'] }];
    expect(await shown({ unit: '/git' })).toEqual([
      [['units/apply', '/', { units: ['/git', '/git/a', '/git/b'], deleted: [] }], pruning, deletion],
      null,
    ]);
    await manager.define(net('later,,,HR'));
    expect(await shown({ limit: 2 })).toEqual([[pruning, deletion], expect.any(Number)]);
  });
});

describe('operating', () => {
  it('asks for the level on each jobnet that a wildcard finds, and on all that is in it', async () => {
    const { done, failures } = await bob('registrations/enter', { unit: '/all/[mop]*', ...NOW });
    expect(done.map(({ path }) => path)).toEqual(['/all/open']);
    expect(failures).toMatchObject([
      { path: '/all/pay', error: REFUSED },
      { path: '/all/mixed', error: REFUSED },
    ]);
  });

  it.each([
    ['runs/rerun', {}],
    ['runs/change-status', { to: 'abnormal' }],
    ['plans/change', { change: { hold: true } }],
  ])('does not let %s reach a jobnet through a job without a group', async (name, request) => {
    const { failures } = await bob(name, { unit: '/all/pay/a', generation: { execId }, ...request });
    expect(failures).toMatchObject([{ error: REFUSED }]);
  });
});

describe('editing', () => {
  const comment = { changes: [{ key: 'cm', value: 'changed' }] };

  it.each([
    ['units/edit', { unit: '/all/pay/a', ...comment }],
    ['units/delete', { unit: '/all/mixed' }],
    ['units/delete', { unit: '/hr/lodger' }],
    ['units/copy', { unit: '/all/mixed', to: '/copy' }],
    ['units/copy', { unit: '/all/open', to: '/hr' }],
    ['calendars/change', { unit: '/hr', clear: true }],
    ['releases/book', { unit: '/all/sales', source: '/all/mixed', id: 'r', date: '2027-06-01' }],
  ])('refuses %s of %j', (name, request) => expect(bob(name, request)).rejects.toMatchObject(REFUSED));

  it('goes by the group of the unit, not of the job group above it', async () => {
    expect(await ann('units/edit', { unit: '/hr/lodger/a', ...comment })).toMatchObject({
      changed: ['/hr/lodger/a'],
    });
  });

  it('neither copies nor replaces what is out of sight', async () => {
    const select = { recursive: true, only: 'jobs' };
    expect((await ann('units/copy', { unit: '/plan', select, to: '/all/open' })).units).toEqual([]);
    await expect(define(ann, '/', group('plan,,,'))).rejects.toMatchObject(REFUSED);
  });

  it('lets only the owner or an Admin change the owner or the group', async () => {
    await manager.define(net('owned,,ann,SALES'));
    const set = (user, attributes: object) => user('units/edit', { unit: '/owned', attributes });
    await expect(set(bob, { owner: 'bob' })).rejects.toMatchObject(REFUSED);
    await expect(define(bob, '/', net('owned,,ann,'))).rejects.toMatchObject(REFUSED);
    await expect(set(ann, { resourceGroup: 'HR' })).rejects.toMatchObject(REFUSED);
    expect((await set(ann, { owner: 'bob' })).changed).toEqual(['/owned']);
    expect((await set(cat, { owner: 'cat' })).changed).toEqual(['/owned']);
  });

  it('lets nobody but the service owner make a job run as another user', async () => {
    await manager.define(net('def,,,', job('root,,root,', 'eu=def;'), job('plain,,root,')));
    await define(dan, '/def', job('own,,dan,', 'eu=def;'));
    const attempts = [
      () => define(dan, '/def', job('new,,root,', 'eu=def;')),
      () => define(dan, '/def', job('new,4000,root,')),
      () => dan('units/edit', { unit: '/def/root', changes: [{ key: 'te', value: 'id' }] }),
      () => dan('units/edit', { unit: '/def/plain', changes: [{ key: 'eu', value: 'def' }] }),
      () => dan('units/edit', { unit: '/def/own', attributes: { owner: 'root' } }),
      () => dan('units/copy', { unit: '/def/root', to: '/def/copy' }),
      () => dan('units/copy', { unit: '/def/plain', to: '/def/copy', mode: '7777' }),
      () => dan('releases/book', { unit: '/all/sales', source: '/def', id: 'r', date: '2027-06-01' }),
    ];
    for (const attempt of attempts) await expect(attempt()).rejects.toThrow('would run as its owner root');
  });
});
