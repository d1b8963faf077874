import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MINUTE_MS } from '@yakan/core-model';
import { awaitFile, net, shellJob, unit } from '../../../../test/support/definitions.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { startWebhookReceiver } from '../actions/receivers.fixture.ts';
import { TestHost } from '../agents/hosts.fixture.ts';
import { TestManager } from '../manager.fixture.ts';

const MIB = 1024 * 1024;

let test: TestManager;
let hook, sales, stranger;
let freeMib = 5000;
beforeAll(async () => {
  hook = await startWebhookReceiver();
  test = await TestManager.start({ disks: () => [{ folder: '/home', freeBytes: freeMib * MIB }] });
  await test.define(unit('sales', 'g'));
  await test.call('alerts/add', { to: { webhook: `${hook.origin}/all` } });
  await test.call('alerts/add', { to: { webhook: `${hook.origin}/sales` }, units: ['/sales'] });
  sales = await test.addUser('sales', 'Operator:SALES');
  stranger = await test.addUser('stranger', 'Operator:HR');
});
afterAll(async () => {
  await test.stop();
  await hook.close();
});

const define = (text) =>
  test.call('units/define', {
    parent: '/sales',
    files: [{ name: 'test.def', text: text.replace(',,,;', ',,,SALES;') }],
    onExisting: 'replace',
  });
const found = async (kind) =>
  (await test.call('troubles/list', {})).troubles.filter((trouble) => trouble.kind === kind);
const tonight = async (token) =>
  (await test.callWith(token, 'console/tonight', {})).troubles.map(({ kind }) => kind);
const told = (url, kind) =>
  hook.requests
    .filter((each) => each.url === url && each.body.occasion === kind)
    .map(({ body }) => body.text);
const events = async (id, token = 'command-token') => {
  const filter = { include: [[{ key: 'B.ID', ope: 'IN', val: [id] }]] };
  return (await test.callWith(token, 'events/search', { filter })).events;
};
const restart = async () => {
  await test.stopManager();
  await test.startManager();
  await test.call('troubles/list', {});
};

it('tells once of a start condition that expires, to those who may see its jobnet', async () => {
  const condition = unit('.CONDITION', 'rc', unit('file', 'flwj', `flwf="${test.dir}/never"`, 'flwc=c'));
  await define(net('feed', 'sd=en', 'st=9:00', 'wc=1', 'wt=30', condition, shellJob('j', ':')));
  await test.enter('/sales/feed', { timing: { kind: 'planned' } });
  expect(await found('condition-expired')).toEqual([]);
  test.clock.advance(30 * MINUTE_MS);
  await waitFor(() => told('/all', 'condition-expired').length && told('/sales', 'condition-expired').length);
  expect(told('/all', 'condition-expired')[0]).toMatch(
    /^\[Yakan\] AJSROOT1:\/sales\/feed did not run: its start condition expired\n[^]*09:30:00[^]*ajsentry -n/,
  );
  await restart();
  expect([await tonight(sales), await tonight(stranger)]).toEqual([['condition-expired'], []]);
  expect([(await events('41F1', sales)).length, (await events('41F1', stranger)).length]).toEqual([1, 0]);

  await test.call('runs/wait', { execId: await test.enter('/sales/feed') });
  expect(await found('condition-expired')).toEqual([]);
});

it('tells of a monitoring that was interrupted, and does not show it as done', async () => {
  await define(net('cut', unit('.CONDITION', 'rc', unit('tick', 'tmwj', 'tmitv=600')), shellJob('j', ':')));
  await test.enter('/sales/cut', { monitoring: { count: 'unlimited', until: { kind: 'unlimited' } } });
  await test.call('runs/interrupt', { unit: '/sales/cut' });
  await waitFor(() => told('/sales', 'condition-stopped').length);
  const { groups } = await test.call('console/tonight', {});
  expect(groups.done.runs.map(({ path }) => path)).not.toContain('/sales/cut');
  await test.call('registrations/leave', { unit: '/sales/cut' });
  expect(await found('condition-stopped')).toEqual([]);
});

it('tells the other alerts of one that is refused, until it is delivered again', async () => {
  const chat = await startWebhookReceiver();
  chat.answers.push(410);
  await test.define(net('refused', shellJob('j', 'exit 1')));
  await test.call('alerts/add', { name: 'chat', to: { webhook: chat.origin }, units: ['/refused'] });
  await test.enter('/refused');
  await waitFor(async () => (await found('alert-undelivered')).length);
  await waitFor(() => told('/all', 'alert-undelivered').length);
  await test.enter('/refused');
  await waitFor(async () => (await found('alert-undelivered')).length === 0);
  expect(told('/all', 'alert-undelivered')).toHaveLength(1);
  await chat.close();
});

it('tells of a run that is held past its deadline, or for an hour if it has none', async () => {
  await define(net('timed', 'fd=180', shellJob('j', ':', 'ha=y')));
  await test.define(net('open', shellJob('j', ':', 'ha=y')));
  await test.enter('/sales/timed');
  await test.enter('/open');
  const heldAfter = async (minutes) => {
    test.clock.advance(minutes * MINUTE_MS);
    return (await found('run-held')).map(({ path }) => path);
  };
  expect(await heldAfter(59)).toEqual([]);
  expect(await heldAfter(1)).toEqual(['/open/j']);
  expect(await heldAfter(120)).toEqual(['/open/j', '/sales/timed/j']);
  await restart();
  expect(await events('41F3')).toHaveLength(2);
  await waitFor(() => told('/sales', 'run-held').length);
  expect(told('/sales', 'run-held')).toEqual([expect.stringMatching(/timed: j is held past its deadline/)]);

  for (const unit of ['/open', '/sales/timed']) await test.call('runs/kill', { unit });
  expect(await found('run-held')).toEqual([]);
});

it('tells of a run that owes units once no failure is left in it, until they have run', async () => {
  await define(net('close', shellJob('post', 'exit 1'), shellJob('reconcile', ':'), 'post>reconcile'));
  const execId = await test.enter('/sales/close');
  await test.call('runs/wait', { execId });
  expect(await found('run-owes')).toEqual([]);
  await test.call('runs/change-status', { unit: '/sales/close/post', generation: { execId }, to: 'normal' });
  expect(await found('run-owes')).toMatchObject([
    { execId, reason: { en: expect.stringContaining('owes reconcile') } },
  ]);
  await restart();
  expect(await events('41F5')).toHaveLength(1);
  await waitFor(() => told('/sales', 'run-owes').length);
  await test.call('runs/rerun', { unit: '/sales/close', mode: 'abnormal-job' });
  await test.call('runs/wait', { execId });
  expect(await found('run-owes')).toEqual([]);
});

it('tells of an agent that is gone while it has work, once for each time that it goes', async () => {
  const host = await TestHost.join(test, 'far');
  const goneAfter = async (minutes) => {
    test.clock.advance(minutes * MINUTE_MS);
    return (await found('agent-gone')).map(({ host, affects }) => [host, ...affects.map(({ path }) => path)]);
  };
  expect(await goneAfter(5)).toEqual([]);
  await host.start();
  await define(net('away', shellJob('j', awaitFile('$DIR/go'), 'ex="far"')));
  const execId = await test.enter('/sales/away');
  await waitFor(async () => (await test.call('manager/status', {})).runningJobs === 1);
  await host.vanish();
  expect(await goneAfter(0.5)).toEqual([]);
  expect(await goneAfter(0.5)).toEqual([['far', '/sales/away']]);
  await restart();
  expect([await tonight(sales), await tonight(stranger)]).toEqual([['agent-gone'], []]);
  expect(await events('41F2')).toHaveLength(1);
  expect(JSON.stringify(await events('41F2', stranger))).not.toContain('away');
  await waitFor(() => told('/sales', 'agent-gone').length);

  await host.start();
  expect(await goneAfter(0)).toEqual([]);
  await host.vanish();
  await goneAfter(1);
  expect(await events('41F2')).toHaveLength(2);
  writeFileSync(join(test.dir, 'go'), '');
  await host.start();
  await test.call('runs/wait', { execId });
  await host.stop();
});

it('tells of a disk when it is nearly full and when that gets grave, but not as it hovers at the limit', async () => {
  const levels = [];
  for (freeMib of [1100, 1000, 1100, 1000, 90, 110, 90, 5000]) {
    const own = (await found('disk-low')).filter(({ host }) => host === 'manager');
    levels.push(own[0]?.level ?? '-');
  }
  expect(levels.join(' ')).toBe('- warning warning warning error error error -');
  const own = () => told('/all', 'disk-low').filter((text) => text.includes('/home '));
  await waitFor(() => own().length === 2);
  expect(own().map((text) => /only (\d+) MiB/.exec(text)[1])).toEqual(['1000', '90']);
  expect(told('/sales', 'disk-low')).toEqual([]);
});
