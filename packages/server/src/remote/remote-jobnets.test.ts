import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { YakanError } from '@yakan/core-model';
import { shellJob as job, withElements } from '../../../../test/support/definitions.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { TestManager } from '../manager.fixture.ts';

function net(name: string, keys: string, ...children: string[]) {
  const [, type, rest] = /^ty=(\w+);(.*)/s.exec(keys)!;
  return withElements(
    name,
    type,
    rest,
    children.map((child) => /=([^,]+)/.exec(child)![1]).join('>'),
    ...children,
  );
}
const REMOTE = 'ty=rm;rh="osaka";';
const COUNTED = job('count', 'echo ran >>count');
const BLOCKING = job('block', 'touch began; until [ -e go ]; do sleep 0.05; done');

let tokyo: TestManager;
let osaka: TestManager;
/** Stands for the network between the two. */
let line: (name: string, send: () => Promise<unknown>) => Promise<unknown>;

const there = (file: string) => join(osaka.dir, file);
const counted = () => (existsSync(there('count')) ? readFileSync(there('count'), 'utf8') : '');
const runOf = async (unit: string) => (await tokyo.call('runs/get', { unit })).run;
const statuses = ({ units }) => Object.fromEntries(units.map(({ path, status }) => [path, status]));
const places = async () =>
  (await osaka.call('units/list', { unit: '/yakan-remote', select: { recursive: true } })).units.slice(1);

/** Time passes meanwhile, since the pauses between tries are on the manager's clock. */
const ended = (unit: string, stepMs = 100) =>
  waitFor(async () => {
    tokyo.clock.advance(stepMs);
    const run = await runOf(unit);
    return run.endedAt !== null && run;
  });

beforeAll(async () => {
  osaka = await TestManager.start({ rules: { hostName: 'osaka', zone: 'Asia/Shanghai' } });
  writeFileSync(there('user-mapping'), `tokyo:*:${userInfo().username}\n`, { mode: 0o600 });
  const token = await osaka.addUser('tokyo', 'Manager');
  const call = (name, request, signal) =>
    line(name, () =>
      osaka.callWith(token, name, request, undefined, signal).catch((error) => {
        throw error instanceof YakanError
          ? error
          : new YakanError('not-running', { en: 'No answer.', ja: '' });
      }),
    );
  tokyo = await TestManager.start({
    findPeer: (name) => (name === 'osaka' ? { call, users: [] } : undefined),
  });
});
beforeEach(() => {
  line = (_name, send) => send();
  for (const file of ['count', 'began', 'go']) rmSync(there(file), { force: true });
});
afterAll(async () => {
  await Promise.all([tokyo.stop(), osaka.stop()]);
  expect([...tokyo.errors, ...osaka.errors]).toEqual([]);
});

it('runs a nested one on the peer, brings back statuses and output, and cleans up', async () => {
  const inside = [job('say', 'echo ?AJS2WORD? $AJSHOST $AJSEXDATE'), job('warn', 'exit 3', 'wth=0;tho=5;')];
  await tokyo.define(net('net', 'ty=n;', net('far', REMOTE, ...inside), job('after', 'echo $AJSHOST')));
  const execId = await tokyo.enter('/net', { macros: { AJS2WORD: 'hello' } });
  const run = await ended('/net');

  expect(run.status).toBe('warning');
  expect(statuses(run)).toEqual({
    '/net/far': 'warning',
    '/net/far/say': 'normal',
    '/net/far/warn': 'warning',
    '/net/after': 'normal',
  });
  const { generations } = await tokyo.call('runs/show', { unit: '/net', select: { recursive: true } });
  expect(generations[0].units).toContainEqual(expect.objectContaining({ path: '/net/far/warn', code: 3 }));
  await waitFor(async () => (await places()).length === 0);
  const output = await tokyo.call('runs/output', {
    execId,
    unit: '/net/far/say',
    attempt: 1,
    stream: 'stdout',
  });
  expect(atob(output.base64)).toBe('hello osaka 2027/05/10\n');
});

it('leaves out what the schedule or an operator here leaves out', async () => {
  const monthEnd = net('monthend', 'ty=n;sd=1,2027/05/31;st=1,00:00;', COUNTED);
  const keys = `${REMOTE}sd=1,2027/05/10;st=1,09:10;`;
  await tokyo.define(net('planned', keys, monthEnd, job('cancelled', 'exit 1'), job('daily', 'true')));
  const execId = await tokyo.enter('/planned', { timing: { kind: 'planned' } });
  await tokyo.call('plans/change', { unit: '/planned/cancelled', change: { start: { kind: 'cancel' } } });
  tokyo.clock.set('2027-05-10T09:10:00+09:00');
  await tokyo.call('runs/wait', { execId });
  expect(statuses(await runOf('/planned'))).toEqual({
    '/planned/monthend': 'bypass',
    '/planned/monthend/count': 'bypass',
    '/planned/cancelled': 'bypass',
    '/planned/daily': 'normal',
  });
});

it('registers once although every first reply is lost and both managers restart', async () => {
  const answered = new Set();
  let registered = false;
  line = async (name, send) => {
    const answer = await send();
    if (name === 'registrations/enter' && !registered) {
      registered = true;
      void tokyo.stopManager();
    } else if (answered.has(name)) return answer;
    answered.add(name);
    throw new YakanError('connection-lost', { en: 'Lost.', ja: '' });
  };
  await tokyo.define(net('once', REMOTE, COUNTED, BLOCKING));
  await tokyo.enter('/once');
  await waitFor(() => (tokyo.clock.advance(100), tokyo.url === undefined));
  await waitFor(() => existsSync(there('began')));
  await tokyo.startManager();
  await osaka.stopManager();
  await osaka.startManager();
  writeFileSync(there('go'), '');

  expect((await ended('/once')).status).toBe('normal');
  expect(counted()).toBe('ran\n');
  await waitFor(async () => (tokyo.clock.advance(100), (await places()).length === 0));
});

it('has the peer refuse a second registration of one place', async () => {
  await osaka.define(net('twice', 'ty=n;'));
  await osaka.enter('/twice', { onlyIfUnregistered: true });
  await expect(osaka.enter('/twice', { onlyIfUnregistered: true })).rejects.toMatchObject({
    code: 'already-registered',
  });
});

it('passes a kill on, and reruns only from the top', async () => {
  await tokyo.define(net('killed', 'ty=n;', net('far', REMOTE, COUNTED, BLOCKING)));
  await tokyo.enter('/killed');
  await waitFor(async () => statuses(await runOf('/killed'))['/killed/far/block'] === 'running');
  const inside = await tokyo.call('runs/change-status', { unit: '/killed/far/block', to: 'normal' });
  expect(inside.failures[0].error.message).toContain('inside the remote jobnet');
  await tokyo.call('runs/kill', { unit: '/killed' });
  expect(statuses(await ended('/killed'))).toMatchObject({
    '/killed/far': 'kill',
    '/killed/far/block': 'kill',
  });

  const partial = await tokyo.call('runs/rerun', { unit: '/killed' });
  expect(partial.failures[0].error.message).toContain('ajsrerun -f /killed/far');
  writeFileSync(there('go'), '');
  await tokyo.call('runs/rerun', { unit: '/killed/far', mode: 'from' });
  const run = await ended('/killed');
  expect(run.status).toBe('normal');
  expect(run.units.at(-1).attempts.map(({ status }) => status)).toEqual(['kill', 'normal']);
  expect(counted()).toBe('ran\nran\n');
});

it('passes an interrupt on, so that the running job ends and no other starts', async () => {
  const passedOn = new Promise<void>((resolve) => {
    line = (name, send) => send().finally(() => name === 'runs/interrupt' && resolve());
  });
  await tokyo.define(net('stopped', REMOTE, BLOCKING, COUNTED));
  await tokyo.enter('/stopped');
  await waitFor(() => existsSync(there('began')));
  await tokyo.call('runs/interrupt', { unit: '/stopped' });
  await passedOn;
  writeFileSync(there('go'), '');
  const run = await ended('/stopped');
  expect([run.status, ...Object.values(statuses(run))]).toEqual(['interrupt', 'normal', 'unexec']);
});

it('takes back a run that the peer has not started', async () => {
  await osaka.call('services/suppress', { suppressed: true });
  const watched = new Promise<void>((resolve) => {
    line = (name, send) => send().finally(() => name === 'runs/watch' && resolve());
  });
  await tokyo.define(net('early', REMOTE, COUNTED));
  await tokyo.enter('/early');
  await watched;
  await tokyo.call('runs/kill', { unit: '/early' });
  expect((await ended('/early')).status).toBe('kill');
  await waitFor(async () => (await places()).length === 0);
  await osaka.call('services/suppress', { suppressed: false });
  expect(counted()).toBe('');
});

it('fails, and runs nothing anywhere, for a peer that is unknown, not allowed or unreachable', async () => {
  const failure = async (unit: string) => {
    const run = await ended(unit, 1000);
    expect([run.status, run.units[0].status]).toEqual(['fail', 'unexec']);
    return run.reason.en;
  };
  await tokyo.define(net('unknown', 'ty=rm;rh="kobe";', COUNTED) + net('far', REMOTE, COUNTED));
  await tokyo.enter('/unknown');
  expect(await failure('/unknown')).toContain('yakan peer add kobe');
  const token = await tokyo.addUser('ope', 'Operator');
  await tokyo.callWith(token, 'registrations/enter', { unit: '/far', timing: { kind: 'immediate' } });
  expect(await failure('/far')).toContain('ope may not use this peer');

  await osaka.stopManager();
  await tokyo.enter('/far');
  expect(await failure('/far')).toBe('peer "osaka": No answer.');
  expect([counted(), existsSync(join(tokyo.dir, 'count'))]).toEqual(['', false]);
  await osaka.startManager();
  await tokyo.call('runs/rerun', { unit: '/far' });
  expect((await ended('/far')).status).toBe('normal');
});

it('ends unknown when the peer stays silent, and leaves the run there', async () => {
  await tokyo.define(net('silent', REMOTE, BLOCKING));
  await tokyo.enter('/silent');
  await waitFor(() => existsSync(there('began')));
  await osaka.stopManager();
  const run = await ended('/silent', 10 * 60_000);
  await osaka.startManager();
  expect([run.status, run.units[0].status]).toEqual(['unknown', 'unknown']);
  const [left] = /\/yakan-remote\/\S+/.exec(run.reason.en) ?? [''];
  expect((await osaka.call('runs/get', { unit: left })).run.status).toBe('running');
});
