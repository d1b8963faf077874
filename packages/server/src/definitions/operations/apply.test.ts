import { at, job, net, unit } from '../../../../scheduler/src/engine.fixture.ts';
import { TestManager } from '../../manager.fixture.ts';

let test: TestManager;
beforeAll(async () => {
  test = await TestManager.start({ agent: false });
});
afterAll(() => test.stop());

type Prune = 'none' | 'within' | 'all';
const request = (text: string, prune?: Prune) => ({ parent: '/', files: [{ name: 'a.def', text }], prune });
const plan = (text: string, prune?: Prune) => test.call('units/plan', request(text, prune));
const apply = async (text: string, prune?: Prune) =>
  test.call('units/apply', { ...request(text, prune), version: (await plan(text, prune)).version });
const textOf = async (path: string) => (await test.call('units/text', { unit: path })).text;
const DAILY = ['sd=2027/05/01', 'st=22:00', 'cy=(1,d)'];

it('answers errors with their positions, and applies none of the files', async () => {
  const text = net('fine') + net('broken', 'cy=(99,d)');
  expect(await plan(text)).toMatchObject({
    plan: null,
    diagnostics: [{ file: 'a.def', line: 9, code: 'bad-cycle' }],
  });
  await expect(apply(text)).rejects.toMatchObject({ code: 'bad-definition' });
  await expect(textOf('/fine')).rejects.toMatchObject({ code: 'unit-not-found' });
});

it('changes a registered jobnet, audits it, and then has nothing left to do, also after a restart', async () => {
  await apply(unit('g', 'g', net('net', ...DAILY, job('a'), net('old', 'sd=0,ud'))));
  await test.enter('/g/net', { timing: { kind: 'planned' } });
  const text = unit('g', 'g', 'cl=2027/05/10', net('net', ...DAILY, job('a'), job('b'), 'a>b'));
  const { plan: shown } = await plan(text);
  expect(shown?.differences.map(({ change, path }) => `${change} ${path}`)).toEqual([
    'changed /g',
    'changed /g/net',
    'added /g/net/b',
    'removed /g/net/old',
  ]);
  expect(shown?.dates).toMatchObject([
    { path: '/g/net', because: ['/g'], removed: [{ date: '2027-05-10' }] },
  ]);
  expect(shown?.registered).toMatchObject([{ nextRun: { after: '2027-05-11T22:00:00.000+09:00' } }]);

  const { version } = await apply(text);
  expect(JSON.stringify(await test.call('history/audit', {}))).toContain('"units":["/g","/g/net"]');
  await test.stopManager();
  await test.startManager();
  expect(await plan(text)).toMatchObject({ version, plan: { differences: [], edited: [], dates: [] } });
  expect((await plan(await textOf('/g'))).plan?.edited).toEqual([]);
});

it('refuses a plan that was made before another change', async () => {
  const { version } = await plan(net('mine'));
  await test.define(net('theirs'));
  await expect(test.call('units/apply', { ...request(net('mine')), version })).rejects.toMatchObject({
    code: 'stale-version',
  });
});

it('refuses a plan whose new start time has passed since, until a plan has said so', async () => {
  const timed = (time: string) => net('timed', 'sd=2027/05/01', `st=${time}`, 'cy=(1,d)', job('a'));
  await apply(timed('22:00'));
  await test.enter('/timed', { timing: { kind: 'planned' } });
  const { version, plan: early } = await plan(timed('09:30'));
  expect(early?.registered).toMatchObject([{ startsAtOnce: false }]);
  test.clock.set(at('05-10 09:31'));
  await expect(test.call('units/apply', { ...request(timed('09:30')), version })).rejects.toThrow(
    'would start /timed at once',
  );
  expect((await plan(timed('09:30'))).plan?.registered).toMatchObject([{ startsAtOnce: true }]);
  await apply(timed('09:30'));
  expect(await test.call('runs/get', { unit: '/timed' })).toMatchObject({ run: { status: 'running' } });
});

it('renames the unit whose text has another name, and what names it or its contents follows', async () => {
  const inner = (name: string, target: string) => net(name, job('x', 'ha=y'), job('y', `eun=/r/${target}/x`));
  await test.define(
    net('r', ...DAILY, job('a'), inner('old', 'old'), 'a>old') +
      net('v', job('j', 'eun="/r/old/x"', 'eun=/r/a')),
  );
  await test.enter('/r', { timing: { kind: 'planned' } });
  await test.call('plans/change', { unit: '/r/old/y', change: { hold: true } });
  const edit = (text: string, copy = false) => ({
    ...request(text),
    parent: '/r',
    editOf: { unit: '/r/old', copy },
  });
  await expect(test.call('units/plan', edit(net('a')))).rejects.toMatchObject({ code: 'unit-exists' });
  expect((await test.call('units/plan', edit(net('new'), true))).plan?.edited).toEqual(['/r/new']);

  const waiter = await test.enter('/v');
  const renaming = edit(inner('new', 'old'));
  await expect(test.call('units/plan', renaming)).rejects.toThrow(`the running /v (${waiter}) refers to it`);
  await test.call('runs/kill', { unit: '/v' });
  const { version, plan: shown } = await test.call('units/plan', renaming);
  expect(shown?.renamed).toEqual({ from: '/r/old', to: '/r/new' });
  expect(shown?.warnings.map(({ code }) => code)).not.toContain('missing-reference');
  expect(shown?.registered).toContainEqual(expect.objectContaining({ droppedChanges: ['/r/old/y'] }));
  await test.call('units/apply', { ...renaming, version });
  const text = (await textOf('/r')) + (await textOf('/v'));
  expect(text).not.toContain('old');
  expect(text.match(/\bt=new|eun=.*;/g)).toEqual(['t=new', 'eun=/r/new/x;', 'eun="/r/new/x";', 'eun=/r/a;']);
});

it('deletes from job groups only when told, and never what is registered', async () => {
  await apply(unit('p', 'g', net('one'), net('two')));
  const fewer = unit('p', 'g', net('one'));
  expect((await plan(fewer)).plan?.kept).toContainEqual({ path: '/p/two', type: 'n', prunedBy: 'within' });
  await apply(fewer);
  expect(await textOf('/p')).toContain('unit=two');
  await expect(plan(net('p'))).rejects.toThrow('all that it holds would be deleted');
  expect((await apply(fewer, 'within')).edited).toContain('/p/two');
  expect(await textOf('/p')).not.toContain('two');

  await test.define(net('busy', ...DAILY));
  await test.enter('/busy', { timing: { kind: 'planned' } });
  expect((await plan(fewer, 'all')).plan?.refusal?.message).toContain('is registered');
  await expect(apply(fewer, 'all')).rejects.toMatchObject({ code: 'wrong-state' });
});

it('shows and changes only what the caller has rights to', async () => {
  const owned = (group: string, text: string) => text.replaceAll(',,,;', `,,,${group};`);
  await test.define(
    owned('hr', net('pay', job('secret'))) + owned('sales', net('sell', job('w', 'eun=/pay/secret'))),
  );
  const token = await test.addUser('seller', 'Editor:sales');
  const asSeller = (text: string, prune?: Prune) => test.callWith(token, 'units/plan', request(text, prune));
  const own = owned('sales', net('sell', job('w', 'eun=/pay/secret', 'ha=y')));

  expect(JSON.stringify((await asSeller(own)).plan?.kept)).not.toContain('/pay');
  await expect(asSeller(net('pay'))).rejects.toMatchObject({ code: 'not-permitted' });
  await expect(asSeller(own, 'all')).rejects.toMatchObject({ code: 'not-permitted' });
  await expect(test.callWith(token, 'units/text', { unit: '/' })).rejects.toMatchObject({
    code: 'not-permitted',
  });
  expect((await test.callWith(token, 'units/find', { name: 'secret|^w$' })).units).toMatchObject([
    { path: '/sell/w' },
  ]);
  expect(await test.callWith(token, 'units/impact', { unit: '/sell/w' })).toMatchObject({
    upstream: [{ path: '/sell' }],
    hidden: 2,
  });

  const { version } = await asSeller(own);
  const foreign = { ...request(owned('hr', net('new'))), version };
  await expect(test.callWith(token, 'units/apply', foreign)).rejects.toMatchObject({ code: 'not-permitted' });
  expect((await test.callWith(token, 'units/apply', { ...request(own), version })).edited).toEqual(['/sell']);
});
