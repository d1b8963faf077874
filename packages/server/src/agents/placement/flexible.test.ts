import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MINUTE_MS } from '@yakan/core-model';
import { parseJoinToken } from '@yakan/protocol/agent/join-token.ts';
import { AGENT_JOIN_ROUTE, AGENT_LEAVE_ROUTE } from '@yakan/protocol/agent/protocol.ts';
import { waitFor } from '../../../../../test/support/wait-for.ts';
import { TestManager } from '../../manager.fixture.ts';
import { GatedRun, limit, postAs, TestHost, useHosts } from '../hosts.fixture.ts';

let manager: TestManager;
let script: string;
beforeAll(async () => {
  manager = await TestManager.start();
  script = join(manager.dir, 'gated');
  const wait = 'while [ ! -e $file.go ] && [ -d $DIR ]; do sleep 0.05; done';
  const text = `file=$DIR/$1; echo \${HOST:-local} >>$file; ${wait}; echo "on $HOST"; case $HOST in */bad-*) exit 3;; esac`;
  writeFileSync(script, `#!/bin/sh\n${text}\n`, { mode: 0o755 });
});
afterAll(() => manager.stop());
const hosts = useHosts(() => manager);
const pass = (minutes: number) => manager.clock.advance(minutes * MINUTE_MS);
const because = (words: string) => ({ reason: { en: expect.stringContaining(words) } });
const run = (jobs: Record<string, string>) =>
  GatedRun.start(manager, jobs, { define: (keys, stem) => `ty=fxj;sc="${script}";prm="${stem}";${keys}` });
const openPool = async (pool: string, maxJobs?: number) =>
  parseJoinToken((await manager.call('pools/invite', { pool, maxJobs })).token).secret;
const membersOf = async (pool: string) =>
  (await manager.call('pools/list', {})).pools
    .find(({ name }) => name === pool)
    .members.map(({ name }) => name);
const kill = ({ name }: GatedRun) => manager.call('runs/kill', { unit: `/${name}` });

async function member(secret: string, machine = 'vm', { start = true } = {}) {
  const { host, credential } = await (await postAs(manager, secret, AGENT_JOIN_ROUTE, { machine })).json();
  const joined = hosts.keep(new TestHost(manager, host, credential));
  if (start) await joined.start();
  return joined;
}

describe('a destination', () => {
  it('is a host that has joined, whatever restricts its agent, or the manager, or nothing', async () => {
    await hosts.started('solo');
    await manager.call('agents/change', { name: 'solo', restriction: 'blockade' });
    const net = await run({
      a: 'da="solo";',
      b: 'da="localhost";',
      c: 'da="nowhere";',
      d: 'da="solo";ex="none";',
    });
    await net.finish('a', 'b');
    expect([net.ranOn('a'), net.ranOn('b')]).toEqual([['solo'], ['local']]);
    expect(await net.reaches('c', 'fail')).toMatchObject(because('neither a pool nor a host'));
    expect(await net.reaches('d', 'fail')).toMatchObject(because('"none" is not defined'));
  });

  it('is @SYSTEM with local agents', async () => {
    await manager.stopManager();
    await manager.startManager({ localAgents: true });
    const net = await run({ a: 'da="nowhere";ex="none";fxg=async;' });
    await net.finish('a');
    expect(net.ranOn('a')).toEqual(['local']);
    await manager.stopManager();
    await manager.startManager();
  });
});

describe('a pool', () => {
  it('gives each host an identity, until its token is replaced or revoked', async () => {
    const old = await openPool('ids');
    const [a, b] = [
      await member(old, 'a b/c', { start: false }),
      await member(old, 'a b/c', { start: false }),
    ];
    expect(a.name).toMatch(/^ids\/abc-\w{10}$/);
    expect(b.name).not.toBe(a.name);
    const next = await openPool('ids');
    expect((await postAs(manager, old, AGENT_JOIN_ROUTE)).status).toBe(401);
    expect((await postAs(manager, next, AGENT_LEAVE_ROUTE)).status).toBe(401);
    await manager.call('pools/revoke', { pool: 'ids' });
    expect((await postAs(manager, next, AGENT_JOIN_ROUTE)).status).toBe(401);

    expect((await postAs(manager, a.credential, AGENT_LEAVE_ROUTE)).status).toBe(200);
    expect(await membersOf('ids')).toEqual([b.name]);
    await expect(manager.call('hosts/invite', { host: 'ids' })).rejects.toThrow('name of a pool');
    await manager.call('pools/delete', { pool: 'ids' });
    expect((await postAs(manager, b.credential, AGENT_LEAVE_ROUTE)).status).toBe(401);
    const fixed = await hosts.joined('fixed');
    expect((await postAs(manager, fixed.credential, AGENT_LEAVE_ROUTE)).ok).toBe(false);
    await expect(openPool('fixed')).rejects.toThrow('name of a host');
  });

  it('keeps jobs until a member with a free slot is there', async () => {
    const secret = await openPool('grow', 1);
    const net = await run({ a: 'da="grow";', b: 'da="grow";', c: 'da="grow";' });
    const [one, two] = [await member(secret), await member(secret)];
    await net.reaches('b', 'running');
    pass(20);
    expect(await net.job('c')).toMatchObject({
      status: 'queuing',
      attempts: [{ agent: 'grow', host: null }],
    });
    await net.finish('b', 'c');
    await net.finish('a');
    expect(['a', 'b', 'c'].flatMap((job) => net.ranOn(job))).toEqual([one.name, two.name, two.name]);
  });

  it('fails a job when no member comes', async () => {
    await openPool('empty');
    const net = await run({ a: 'da="empty";' });
    await net.reaches('a', 'queuing');
    pass(10);
    expect(await net.reaches('a', 'fail')).toMatchObject(because('connected for 10 minutes'));
  });

  it('forgets silent members, and never places their jobs again', async () => {
    const secret = await openPool('shrink');
    const busy = await member(secret);
    const net = await run({ a: 'da="shrink";' });
    await net.reaches('a', 'running');
    const stays = await member(secret);
    await member(secret, 'idle', { start: false });
    await busy.vanish();
    pass(10);
    await waitFor(async () => (await membersOf('shrink')).length === 2);
    pass(20);
    await net.reaches('a', 'kill');
    pass(1);
    await waitFor(async () => (await net.job('a')).attempts[0].status === 'unknown');
    expect(await membersOf('shrink')).toEqual([stays.name]);
    net.letGo('a');
    await waitFor(() => busy.hasRecordedExit());
    expect(net.ranOn('a')).toEqual([busy.name]);
  });
});

describe('a relay', () => {
  it('applies its restriction and its limit, in which a broadcast is one job', async () => {
    const secret = await openPool('behind');
    await member(secret);
    await member(secret);
    await manager.call('agents/add', { name: 'gate', bands: limit(2), restriction: 'hold' });
    const via = 'da="behind";ex="gate";';
    const net = await run({ a: `${via}fxg=sync;`, b: via, c: via });
    expect((await net.reaches('a', 'queuing')).attempts).toMatchObject([{ host: null }]);
    await manager.call('agents/change', { name: 'gate', restriction: 'ineffective' });
    expect((await net.reaches('b', 'running')).attempts).toMatchObject([{ agent: 'behind', relay: 'gate' }]);
    expect((await net.job('c')).attempts).toMatchObject([{ host: null }]);
    await net.finish('a', 'c');
    await net.finish('b');
    expect(await (await run({ a: via })).reaches('a', 'fail')).toMatchObject(because('accepts no jobs'));
  });
});

describe('a broadcast', () => {
  it('has a result and output for each member, across a restart of the manager', async () => {
    const secret = await openPool('all');
    const names = [(await member(secret, 'bad')).name, (await member(secret, 'good')).name];
    const net = await run({ a: 'da="all";fxg=sync;' });
    await waitFor(() => net.ranOn('a').length === 2);
    await manager.stopManager();
    await manager.startManager();
    net.letGo('a');
    expect(await net.reaches('a', 'abnormal')).toMatchObject({
      code: 3,
      attempts: [
        { host: names[0], broadcast: 1, status: 'abnormal' },
        { host: names[1], broadcast: 1, status: 'normal' },
      ],
    });
    const second = { execId: net.execId, unit: `/${net.name}/a`, attempt: 2, stream: 'stdout' } as const;
    expect(atob((await manager.call('runs/output', second)).base64)).toBe(`on ${names[1]}\n`);
    expect(net.ranOn('a').sort()).toEqual(names);
  });

  it('can end once started, and be killed everywhere', async () => {
    const secret = await openPool('both');
    await member(secret, 'bad');
    await member(secret, 'good');
    const [early, killed] = [
      await run({ a: 'da="both";fxg=async;' }),
      await run({ a: 'da="both";fxg=sync;' }),
    ];
    expect((await early.reaches('a', 'normal')).attempts).toMatchObject([
      { status: 'running' },
      { status: 'running' },
    ]);
    early.letGo('a');
    await waitFor(async () => (await early.job('a')).attempts.every(({ endedAt }) => endedAt));
    expect(await early.job('a')).toMatchObject({ status: 'normal', attempts: [{ code: 3 }, { code: 0 }] });
    await kill(killed);
    expect((await killed.reaches('a', 'kill')).attempts).toMatchObject([
      { status: 'kill' },
      { status: 'kill' },
    ]);
  });

  it('does not pass over a silent member, nor go to more than 100', async () => {
    const secret = await openPool('gaps');
    await member(secret, 'a');
    await member(secret, 'b', { start: false });
    const net = await run({ a: 'da="gaps";fxg=sync;' });
    net.letGo('a');
    await waitFor(async () => (await net.job('a')).attempts[0]?.status === 'normal');
    pass(10);
    expect(await net.reaches('a', 'fail')).toMatchObject(because('1 of 2 hosts; on gaps/b-'));

    await Promise.all(Array.from({ length: 101 }, () => postAs(manager, secret, AGENT_JOIN_ROUTE)));
    const wide = await run({ a: 'da="gaps";fxg=sync;' });
    expect(await wide.reaches('a', 'fail')).toMatchObject(because('at most 100'));
  }, 60_000);
});
