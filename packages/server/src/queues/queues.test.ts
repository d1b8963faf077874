import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { DAY_MS, MINUTE_MS } from '@yakan/core-model';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { limit, postAs, useHosts } from '../agents/hosts.fixture.ts';
import { TestManager } from '../manager.fixture.ts';

let manager: TestManager;
let script: string;
beforeAll(async () => {
  manager = await TestManager.start({ services: ['AJSROOT1', 'AJSROOT2'] });
  script = join(manager.dir, 'job.sh');
  // Notes its launch under the first argument, and with `wait` goes on until it is let go.
  const text = `#!/bin/sh
echo "$1 \${HOST:-local}" >>"$DIR/$JP1NBQSQueueName.log"
echo "$JP1JobName $JP1JobID"
[ "$2" = wait ] || exit "\${2:-0}"
while [ ! -e "$DIR/$JP1JobID.go" ] && [ -d "$DIR" ]; do sleep 0.05; done
`;
  writeFileSync(script, text, { mode: 0o755 });
});
afterAll(() => manager.stop());
const hosts = useHosts(() => manager);

const add = (name: string, settings = {}) => manager.call('queues/add', { name, ...settings });
const gates = (name: string, settings: object) => manager.call('queues/set-gates', { name, ...settings });
const get = (number: number) => manager.call('queued-jobs/get', { number });
const operate = (number: number, action) => manager.call('queued-jobs/operate', { number, action });
const submit = async (queue: string, parameters: string, rest = {}) =>
  (await manager.call('queued-jobs/submit', { to: { queue }, command: { script, parameters }, ...rest }))
    .number;
const letGo = (number: number) => writeFileSync(join(manager.dir, `${number}.go`), '');
const reason = (words: string) => ({ en: expect.stringContaining(words) });
const IN_QUEUE = { status: 'queuing', agent: null };

function launches(queue: string) {
  const log = join(manager.dir, `${queue}.log`);
  return existsSync(log) ? readFileSync(log, 'utf8').replaceAll(' local', '').trim().split('\n') : [];
}

async function reaches(number: number, status: string) {
  await waitFor(async () => (await get(number)).status === status, { timeoutMs: 30_000 }).catch(
    () => undefined,
  );
  const job = await get(number);
  expect(job).toMatchObject({ status });
  return job;
}

let nets = 0;
async function enter(keys: string, request: { service?: string; macros?: object } = {}) {
  const { service } = request;
  const unit = `/net${++nets}`;
  await manager.define(`unit=net${nets};{ty=n;unit=q;{ty=qj;sc="${script}";${keys}}}`, service);
  const execId = await manager.enter(unit, request);
  const job = async () =>
    (await manager.call('runs/get', { service, unit, generation: { execId } })).run.units[0];
  const number = async () => {
    const lists = [
      await manager.call('queued-jobs/list', {}),
      await manager.call('queued-jobs/list', { ended: true }),
    ];
    return Math.max(
      ...lists.flatMap(({ jobs }) =>
        jobs.flatMap((each) => (each.unit?.path === `${unit}/q` ? each.number : [])),
      ),
    );
  };
  return { job, unit, execId, number };
}

async function restart(overrides = {}) {
  await manager.stopManager();
  await manager.startManager(overrides);
}

it("counts and lists all that an agent's hold keeps back, for those who may see it", async () => {
  await manager.call('agents/add', { name: 'resting', restriction: 'hold' });
  await add('rest', { members: [{ agent: 'resting' }] });
  const numbers = [
    await submit('', 'a', { to: { agent: 'resting' }, name: 'direct' }),
    await submit('rest', 'b', { name: 'queued' }),
  ];
  await manager.define('unit=kept,,,SALES;{ty=n;unit=j;{ty=j;te=":";ex="resting";}}');
  await manager.enter('/kept');
  const { agents } = await manager.call('agents/list', { only: { kind: 'agent', name: 'resting' } });
  expect(agents).toMatchObject([{ queued: 3, running: 0 }]);
  const held = { status: 'queuing', reason: { en: 'resting is on hold' } };
  expect((await manager.call('agents/jobs', { name: 'resting' })).jobs).toMatchObject([
    { name: 'direct', via: null, ...held },
    { name: 'queued', via: 'rest', ...held },
    { unit: { path: '/kept/j' }, ...held },
  ]);
  const stranger = await manager.addUser('stranger', 'JPQ_User', 'Guest:HR');
  expect((await manager.callWith(stranger, 'agents/jobs', { name: 'resting' })).jobs).toEqual([]);
  for (const number of numbers) await operate(number, 'cancel');
  await manager.call('runs/kill', { unit: '/kept' });
});

describe('a queue', () => {
  it('starts by priority and then in order, across scheduler services and a restart', async () => {
    await add('order', { maxRunning: 1 });
    await gates('order', { exit: 'closed' });
    const first = await enter('qu="order";prm="first";', { service: 'AJSROOT2' });
    manager.clock.advance(1);
    const numbers = [await first.number(), await submit('order', 'second'), await submit('order', 'third')];
    numbers.push(await (await enter('qu="order";prm="urgent";pr=3;', { service: 'AJSROOT2' })).number());
    await restart();
    expect(new Set(numbers).size).toBe(4);
    expect((await manager.call('queues/list', { name: 'order' })).queues).toMatchObject([
      { queued: 4, running: 0 },
    ]);
    await gates('order', { exit: 'open' });
    await reaches(numbers[2], 'normal');
    expect(launches('order')).toEqual(['urgent', 'first', 'second', 'third']);
  });

  it('refuses jobs when full or closed, and is not removed with jobs in it', async () => {
    await add('small', { maxJobs: 2, maxRunning: 1 });
    const [running, queued] = [await submit('small', 'a wait'), await submit('small', 'b')];
    await reaches(running, 'running');
    expect(await get(queued)).toMatchObject(IN_QUEUE);
    await expect(submit('small', 'c')).rejects.toThrow('is full');
    expect(await (await enter('qu="small";')).job()).toMatchObject({
      status: 'fail',
      reason: reason('is full'),
    });
    await expect(manager.call('queues/remove', { name: 'small' })).rejects.toThrow('still has jobs: 2');
    await gates('small', { entrance: 'closed' });
    letGo(running);
    await reaches(queued, 'normal');
    await expect(submit('small', 'd')).rejects.toThrow('entrance');
    expect(launches('small')).toEqual(['a', 'b']);
    await manager.call('queues/remove', { name: 'small' });
    await expect(submit('small', 'e')).rejects.toMatchObject({ code: 'queue-not-found' });
    const { records } = await manager.call('history/audit', {});
    expect(records.map(({ operation }) => operation)).toEqual(
      expect.arrayContaining(['queues/add', 'queues/set-gates', 'queued-jobs/submit', 'queues/remove']),
    );
  });

  it('fills its agents in the order of their priorities, and brings back their output', async () => {
    await hosts.started('best');
    await manager.call('agents/change', { name: 'best', bands: limit(1) });
    await expect(add('spread', { members: [{ agent: 'nobody' }] })).rejects.toThrow('no execution agent');
    await add('spread', { members: [{ agent: '@SYSTEM', priority: 1 }, { agent: 'best' }] });
    const number = await submit('spread', 'a wait', { name: 'far' });
    await reaches(await submit('spread', 'b'), 'normal');
    letGo(number);
    await reaches(number, 'normal');
    expect(launches('spread').sort()).toEqual(['a best', 'b']);
    const { base64 } = await manager.call('queued-jobs/output', { number, stream: 'stdout' });
    expect(atob(base64)).toBe(`far ${number}\n`);
    await manager.call('agents/delete', { kind: 'agent', name: 'best' });
    expect((await manager.call('queues/list', { name: 'spread' })).queues[0].members).toHaveLength(1);
  });
});

describe('an exclusive resource', () => {
  it('has one holder across queues and a restart, and holds up no other job', async () => {
    await add('left');
    await add('right');
    const holder = await submit('left', 'a wait', { resource: 'ledger' });
    const rival = await submit('right', 'rival', { resource: 'ledger' });
    const direct = await submit('', 'direct', { to: { agent: 'manager' }, resource: 'ledger' });
    await reaches(holder, 'running');
    await restart();
    await reaches(await submit('right', 'other', { resource: 'tape' }), 'normal');
    expect([(await get(rival)).status, (await get(direct)).status]).toEqual(['queuing', 'queuing']);
    letGo(holder);
    await reaches(direct, 'normal');
    expect([launches('left'), launches('right')]).toEqual([['a'], ['other', 'rival']]);
  });

  it('stays with a job on a lost host until that host is revoked', async () => {
    const host = await hosts.started('lost');
    const holder = await submit('', 'a wait', { to: { agent: 'lost' }, resource: 'disk' });
    await reaches(holder, 'running');
    await add('patient');
    const rival = await submit('patient', 'b', { resource: 'disk' });
    await host.vanish();
    manager.clock.advance(31 * MINUTE_MS);
    await reaches(holder, 'kill');
    expect(await get(rival)).toMatchObject(IN_QUEUE);
    letGo(holder);
    await manager.call('hosts/revoke', { host: 'lost' });
    await reaches(rival, 'normal');
  });
});

describe('a QUEUE job', () => {
  beforeAll(() => add('net'));

  it.each([
    ['qu="nowhere";', '"nowhere" is not defined'],
    ['', 'names no queue'],
    ['qu="net";qm="elsewhere";', 'qm names the host "elsewhere"'],
  ])('with %s fails and runs nowhere', async (keys, words) => {
    const { job } = await enter(keys);
    expect(await job()).toMatchObject({ status: 'fail', reason: reason(words), attempts: [{ host: null }] });
  });

  it('takes macros, its name and its end judgment', async () => {
    const keys = 'qu="?AJS2Q?";qm="MANAGER";req="load-?AJS2Q?";prm="a 4";wth=0;tho=8;';
    const { job, number, unit, execId } = await enter(keys, { macros: { AJS2Q: 'net' } });
    expect(await reaches(await number(), 'warning')).toMatchObject({
      name: 'load-net',
      code: 4,
      unit: { path: `${unit}/q`, execId },
    });
    expect(await job()).toMatchObject({ status: 'warning', code: 4 });
  });

  it('is retried through its queue under a new number, and can be cancelled there', async () => {
    const { job, number } = await enter('qu="net";prm="a 1";abr=y;');
    const first = await reaches(await number(), 'abnormal');
    await gates('net', { exit: 'closed' });
    manager.clock.advance(MINUTE_MS);
    expect(await get(await number())).toMatchObject(IN_QUEUE);
    expect(await number()).not.toBe(first.number);
    await operate(await number(), 'cancel');
    expect(await job()).toMatchObject({ status: 'kill', reason: reason('jpqjobcan') });
  });
});

describe('a submit job', () => {
  it('waits for its release and for its time', async () => {
    await add('later');
    manager.clock.set('2027-05-10T21:00:00+09:00');
    const number = await submit('later', 'a', { held: true, start: { time: '22:30', seconds: 5 } });
    expect(await get(number)).toMatchObject({
      status: 'holding',
      notBefore: '2027-05-10T22:30:05.000+09:00',
    });
    await operate(number, 'release');
    await expect(operate(number, 'release')).rejects.toThrow('is not held');
    await restart();
    expect(await get(number)).toMatchObject({ status: 'time-wait', agent: null });
    manager.clock.set('2027-05-10T22:30:05+09:00');
    await reaches(number, 'normal');
    await expect(operate(number, 'cancel')).rejects.toThrow('already ended');
  });

  it('is killed by its time-out or a cancel, and cannot be held once it runs', async () => {
    await add('kills');
    const [slow, doomed] = [
      await submit('kills', 'a wait', { timeoutMinutes: 5 }),
      await submit('kills', 'b wait'),
    ];
    for (const number of [slow, doomed]) await reaches(number, 'running');
    await expect(operate(slow, 'hold')).rejects.toThrow('left its queue');
    manager.clock.advance(5 * MINUTE_MS);
    expect(await reaches(slow, 'kill')).toMatchObject({ timedOut: true });
    await operate(doomed, 'cancel');
    expect(await reaches(doomed, 'kill')).toMatchObject({ timedOut: false, code: -1 });
  });

  it('is kept, held or discarded by a warm start, and discarded by a cold one', async () => {
    await add('warm', { maxRunning: 1 });
    const running = await submit('warm', 'a wait', { onRestart: 'discard' });
    await reaches(running, 'running');
    const numbers = [running];
    for (const onRestart of ['keep', 'hold', 'discard'])
      numbers.push(await submit('warm', 'b', { onRestart }));
    const statuses = () => Promise.all(numbers.map(async (number) => (await get(number)).status));
    await restart({ startMode: 'warm' });
    expect(await statuses()).toEqual(['running', 'queuing', 'holding', 'kill']);
    await restart({ startMode: 'cold' });
    expect(await statuses()).toEqual(['running', 'kill', 'kill', 'kill']);
    letGo(running);
    await reaches(running, 'normal');
    expect(launches('warm')).toEqual(['a']);
  });

  it("is only its owner's and an operator's to see, and runs only with a mapping", async () => {
    await add('shared');
    const signUp = async (name: string, level) => {
      const token = await manager.addUser(name, level);
      return async (operation: string, body: object) =>
        (await postAs(manager, token, `/api/v1/${operation}`, body)).json();
    };
    const [ann, bob] = [await signUp('ann', 'JPQ_User'), await signUp('bob', 'JPQ_User')];
    const operator = await signUp('olga', 'JPQ_Operator');
    const request = { to: { queue: 'shared' }, command: { script, parameters: 'a' } };
    const unmapped = await ann('queued-jobs/submit', request);
    expect(await reaches(unmapped.number, 'fail')).toMatchObject({ reason: reason('no user mapping') });

    writeFileSync(join(manager.dir, 'user-mapping'), `ann:*:${userInfo().username}\n`, { mode: 0o600 });
    const { number } = await ann('queued-jobs/submit', { ...request, held: true });
    expect((await ann('queued-jobs/list', {})).jobs).toMatchObject([{ number, owner: 'ann' }]);
    expect(await bob('queued-jobs/list', {})).toEqual({ jobs: [] });
    for (const [operation, rest] of [
      ['get', {}],
      ['output', { stream: 'stdout' }],
      ['operate', { action: 'cancel' }],
    ])
      expect((await bob(`queued-jobs/${operation}`, { number, ...rest })).error.code).toBe('job-not-found');
    await operator('queued-jobs/operate', { number, action: 'release' });
    await reaches(number, 'normal');
  });

  it('is forgotten with its output after seven days, and was never a unit', async () => {
    await add('kept');
    const { units } = await manager.call('units/list', { unit: '/', select: { recursive: true } });
    const number = await submit('kept', 'a');
    await reaches(number, 'normal');
    expect(await manager.call('units/list', { unit: '/', select: { recursive: true } })).toEqual({ units });
    const files = () =>
      readdirSync(manager.outputDir).filter((name) => name.startsWith(`AJSROOT1.${number}.`));
    manager.clock.advance(7 * DAY_MS - 1);
    expect((await manager.call('queued-jobs/list', { queue: 'kept', ended: true })).jobs).toHaveLength(1);
    expect(files()).not.toEqual([]);
    manager.clock.advance(1);
    await expect(get(number)).rejects.toMatchObject({ code: 'job-not-found' });
    await waitFor(() => files().length === 0);
  });
});
