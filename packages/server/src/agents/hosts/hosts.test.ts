import { readdirSync } from 'node:fs';
import { MINUTE_MS } from '@yakan/core-model';
import { parseJoinToken } from '@yakan/protocol/agent/join-token.ts';
import {
  AGENT_JOIN_ROUTE,
  AGENT_OUTPUT_ROUTE,
  AGENT_POLL_ROUTE,
  AGENT_REPORT_ROUTE,
} from '@yakan/protocol/agent/protocol.ts';
import { connect, loadDirectory } from '@yakan/store';
import { waitFor } from '../../../../../test/support/wait-for.ts';
import { OPERATIONS } from '../../api.ts';
import { TestManager } from '../../manager.fixture.ts';
import { GatedRun, limit, postAs, TestHost, useHosts } from '../hosts.fixture.ts';

let manager: TestManager;
beforeAll(async () => {
  manager = await TestManager.start({ agent: false });
});
afterAll(() => manager.stop());
const hosts = useHosts(() => manager);
const run = (jobs: Record<string, string>, first?: string) => GatedRun.start(manager, jobs, { first });
const pass = (minutes: number) => manager.clock.advance(minutes * MINUTE_MS);
const because = (words: string) => ({ code: -1, reason: { en: expect.stringContaining(words) } });
const statusOf = async (token: string, route: string) => (await postAs(manager, token, route)).status;
const secretFor = async (host: string) =>
  parseJoinToken((await manager.call('hosts/invite', { host })).token).secret;
const firstPoll = async ({ credential }: TestHost) => {
  const request = { identity: { process: 'p', spool: 's' }, holding: [], killing: [] };
  return (await postAs(manager, credential, AGENT_POLL_ROUTE, request)).json();
};

describe('joining', () => {
  it('takes a token once, and only until it expires or is replaced', async () => {
    const [replaced, raced, late] = [await secretFor('one'), await secretFor('one'), await secretFor('two')];
    expect(await statusOf(replaced, AGENT_JOIN_ROUTE)).toBe(401);
    expect(await statusOf(raced, AGENT_POLL_ROUTE)).toBe(401);
    const both = await Promise.all([statusOf(raced, AGENT_JOIN_ROUTE), statusOf(raced, AGENT_JOIN_ROUTE)]);
    expect(both.sort()).toEqual([200, 401]);
    pass(60);
    expect(await statusOf(late, AGENT_JOIN_ROUTE)).toBe(401);
  });

  it('is audited, and leaves no secret in the database', async () => {
    const { credential } = await hosts.joined('kept');
    const secret = await secretFor('kept');
    const db = connect(manager.databaseUrl);
    const records = [...(await loadDirectory(db)).hosts.values()];
    const audit = await db.selectFrom('audit').selectAll().orderBy('id').execute();
    await db.destroy();
    expect(audit.slice(-3).map(({ operation }) => operation)).toEqual([
      'hosts/invite',
      'hosts/join',
      'hosts/invite',
    ]);
    for (const text of [credential, secret]) expect(JSON.stringify([records, audit])).not.toContain(text);
  });

  it('reads the hosts again only when someone has changed them', async () => {
    const db = connect(manager.databaseUrl);
    const known = await loadDirectory(db);
    const unchanged = await loadDirectory(db, known);
    await secretFor('newcomer');
    const changed = await loadDirectory(db, known);
    await db.destroy();
    expect(unchanged).toBe(known);
    expect([known, changed].map(({ hosts }) => hosts.has('newcomer'))).toEqual([false, true]);
  });

  it("gives a credential that opens only the agents' routes", async () => {
    const { credential } = await hosts.joined('limited');
    // Signing in takes a password, and no token at all.
    const guarded = Object.keys(OPERATIONS).filter((name) => name !== 'tokens/sign-in');
    for (const route of [AGENT_JOIN_ROUTE, ...guarded.map((name) => `/api/v1/${name}`)])
      expect([route, await statusOf(credential, route)]).toEqual([route, 401]);
  });

  it("lets a host neither get, end nor write to another's job", async () => {
    const [owner, other] = [await hosts.joined('owner'), await hosts.joined('other')];
    const net = await run({ a: 'owner' });
    const [{ attemptId }] = (await firstPoll(owner)).assignments;
    expect((await firstPoll(other)).assignments).toEqual([]);
    const reports = [{ kind: 'ended', attemptId, endedAt: 1, outcome: { kind: 'exited', code: 0 } }];
    const piece = { attemptId, stream: 'stdout', offset: 0, base64: 'eA==', last: true };
    await postAs(manager, other.credential, AGENT_REPORT_ROUTE, { reports });
    expect(await (await postAs(manager, other.credential, AGENT_OUTPUT_ROUTE, piece)).json()).toEqual({
      size: null,
    });
    expect([(await net.job('a')).status, (await net.output('a')).size]).toEqual(['queuing', 0]);
    await postAs(manager, owner.credential, AGENT_REPORT_ROUTE, { reports });
    await net.reaches('a', 'normal');
  });
});

describe('output', () => {
  it('arrives while the job runs, goes on after restarts, and is whole at the end', async () => {
    const host = await hosts.started('loud');
    const net = await run({ a: 'loud' }, 'seq 300000; echo oops >&2');
    const lines = Array.from({ length: 300_000 }, (_, index) => `${index + 1}\n`).join('');
    await waitFor(async () => (await net.output('a')).size === lines.length);
    await host.vanish();
    net.letGo('a');
    await manager.stopManager();
    await manager.startManager();
    await host.start();
    await net.reaches('a', 'normal');
    const [head, tail] = [await net.output('a'), await net.output('a', 'stdout', 1024 * 1024)];
    expect(head.text + tail.text === `${lines}done\n`).toBe(true);
    expect((await net.output('a', 'stderr')).text).toBe('oops\n');
    await waitFor(() => readdirSync(host.outputDir).length === 0);
  });

  it("is cut at its host's limit, and known to be", async () => {
    const host = await hosts.joined('terse');
    host.maxOutputBytes = 10;
    await host.start();
    const net = await run({ a: 'terse' }, 'seq 1000');
    await net.finish('a');
    const piece = { execId: net.execId, unit: `/${net.name}/a`, attempt: 1, stream: 'stdout' } as const;
    expect(await manager.call('runs/output', piece)).toEqual({
      base64: btoa('1\n2\n3\n4\n5\n'),
      size: 10,
      ended: true,
      truncated: true,
    });
    await waitFor(() => readdirSync(host.outputDir).length === 0);
  });
});

describe('a lost host', () => {
  it('fails a job that it was never given after 10 minutes, unless its agent is held', async () => {
    const host = await hosts.joined('absent');
    await manager.call('agents/add', { name: 'held', host: 'absent' });
    const net = await run({ a: 'absent', b: 'held', local: '@SYSTEM' });
    await manager.call('agents/change', { name: 'held', restriction: 'hold' });
    pass(9);
    await net.reaches('a', 'queuing');
    pass(1);
    expect(await net.reaches('a', 'fail')).toMatchObject(
      because('"absent" was not connected for 10 minutes'),
    );
    pass(600);
    await net.reaches('local', 'queuing');
    await host.start();
    await manager.call('agents/change', { name: 'held', restriction: 'effective' });
    await net.finish('b');
    expect(net.ranOn('a')).toEqual([]);
  });

  it('is told on its return to kill what was given up, and its results are recorded beside', async () => {
    const host = await hosts.started('flaky');
    await manager.call('agents/change', { name: 'flaky', bands: limit(2) });
    const net = await run({ lives: 'flaky', ends: 'flaky', queued: 'flaky' });
    await net.reaches('lives', 'running');
    await net.reaches('ends', 'running');
    await host.vanish();
    net.letGo('ends');
    pass(29);
    expect(await net.reaches('queued', 'unknown')).toMatchObject(because('may have received the job'));
    await net.reaches('lives', 'running');
    pass(1);
    for (const job of ['lives', 'ends'])
      expect(await net.reaches(job, 'kill')).toMatchObject(because('30 minutes'));

    await waitFor(() => host.hasRecordedExit());
    await host.start();
    const results = async () => Promise.all(['lives', 'ends', 'queued'].map((job) => net.job(job)));
    await waitFor(async () => (await results()).every(({ attempts }) => attempts[0].endedAt));
    expect((await results()).map(({ status, attempts }) => [status, attempts[0].status])).toEqual([
      ['kill', 'kill'],
      ['kill', 'normal'],
      ['unknown', 'kill'],
    ]);
    expect(net.ranOn('queued')).toEqual([]);
  });

  it('gets its full time again from a manager that restarts', async () => {
    await hosts.joined('patient');
    const net = await run({ a: 'patient' });
    pass(9);
    await manager.stopManager();
    await manager.startManager();
    pass(9);
    await net.reaches('a', 'queuing');
    pass(1);
    // What the earlier manager handed over is not on record.
    expect(await net.reaches('a', 'unknown')).toMatchObject(because('10 minutes'));
  });

  it('keeps its job however often it is silent for less than that', async () => {
    const host = await hosts.started('slow');
    const net = await run({ a: 'slow' });
    await net.reaches('a', 'running');
    for (let silences = 0; silences < 3; silences++) {
      await host.vanish();
      pass(29);
      await net.reaches('a', 'running');
      await host.start();
      pass(600);
    }
    await net.finish('a');
    expect(net.ranOn('a')).toEqual(['slow']);
  });

  it("does not overwrite an operator's decision with its late result", async () => {
    const host = await hosts.started('late');
    const net = await run({ a: 'late' });
    await net.reaches('a', 'running');
    await host.vanish();
    net.letGo('a');
    await waitFor(() => host.hasRecordedExit());
    await manager.call('runs/change-status', { unit: `/${net.name}/a`, to: 'abnormal', code: 42 });
    await manager.stopManager();
    await manager.startManager();
    await host.start();
    await waitFor(async () => (await net.job('a')).attempts[0].endedAt);
    expect(await net.job('a')).toMatchObject({
      status: 'abnormal',
      code: 42,
      attempts: [{ status: 'normal', code: 0 }],
    });
  });

  it('starts nothing while it cannot reach the manager', async () => {
    const host = await hosts.started('cut-off');
    await manager.call('agents/change', { name: 'cut-off', bands: limit(1) });
    const net = await run({ a: 'cut-off', b: 'cut-off' });
    await net.reaches('a', 'running');
    await manager.stopManager();
    await waitFor(() => host.warnings.length > 0);
    net.letGo('a');
    await waitFor(() => host.hasRecordedExit());
    await manager.startManager();
    await net.finish('b');
    expect(Date.parse((await net.job('b')).startedAt)).toBeGreaterThanOrEqual(host.connectedAt);
  });
});

describe('a revoked host', () => {
  it('is cut off, loses its jobs, and may join again', async () => {
    const host = await hosts.started('leaver');
    const net = await run({ a: 'leaver' });
    await net.reaches('a', 'running');
    await manager.call('hosts/revoke', { host: 'leaver' });
    expect(await net.reaches('a', 'kill')).toMatchObject(because('revoked'));
    expect(await (await run({ a: 'leaver' })).reaches('a', 'fail')).toMatchObject(because('revoked'));
    await waitFor(() => host.refused);
    await host.stop();

    await hosts.started('leaver');
    await (await run({ a: 'leaver' })).finish('a');
    expect(await statusOf(host.credential, AGENT_POLL_ROUTE)).toBe(401);
    expect(net.ranOn('a')).toEqual(['leaver']);
  });

  it('has its open attempts closed when it has not joined again for a week', async () => {
    const host = await hosts.started('scrapped');
    const net = await run({ a: 'scrapped' });
    await net.reaches('a', 'running');
    await host.vanish();
    net.letGo('a');
    await manager.call('hosts/revoke', { host: 'scrapped' });
    pass(7 * 24 * 60 - 1);
    expect((await net.reaches('a', 'kill')).attempts[0].endedAt).toBeNull();
    pass(1);
    await waitFor(async () => (await net.job('a')).attempts[0].endedAt);
    expect(await net.job('a')).toMatchObject({ status: 'kill', attempts: [{ status: 'unknown' }] });
  });
});

describe('two processes with one credential', () => {
  it('are served one at a time, and the second starts nothing that the first was given', async () => {
    const first = await hosts.started('twin');
    await manager.call('agents/change', { name: 'twin', bands: limit(1) });
    const net = await run({ a: 'twin', given: 'twin' });
    await net.reaches('a', 'running');
    const second = hosts.keep(new TestHost(manager, 'twin', first.credential));
    await second.launch();
    await waitFor(() => JSON.stringify(second.warnings).includes('Another process is connected'));

    await first.stop();
    await net.reaches('given', 'unknown');
    await (await run({ a: 'twin' })).finish('a');
    expect([net.ranOn('a'), net.ranOn('given')]).toEqual([['twin'], []]);
  });
});
