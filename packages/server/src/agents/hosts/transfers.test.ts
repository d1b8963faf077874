import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { AGENT_POLL_ROUTE, AGENT_TRANSFER_ROUTE } from '@yakan/protocol/agent/protocol.ts';
import { createTestFolder } from '../../../../../test/support/folders.ts';
import { waitFor } from '../../../../../test/support/wait-for.ts';
import { describeAsRoot } from '../../../../executor/src/programs.fixture.ts';
import { TestManager } from '../../manager.fixture.ts';
import { GatedRun, postAs, useHosts } from '../hosts.fixture.ts';

let manager: TestManager;
let dir: string;
beforeAll(async () => {
  manager = await TestManager.start();
  dir = createTestFolder();
});
afterAll(() => manager.stop());
const hosts = useHosts(() => manager);
const run = (jobs: Record<string, string>) => GatedRun.start(manager, jobs, { define: (keys) => keys });
const read = (path: string) => fs.readFileSync(path, 'utf8');
const source = (name: string, content: string | Buffer) => {
  fs.writeFileSync(join(dir, name), content, { mode: 0o644 });
  return join(dir, name);
};

it('brings a script and its data, and keeps or deletes each as told', async () => {
  const host = await hosts.started('far');
  const data = randomBytes(5_000_000);
  const script = source('load.sh', '#!/bin/sh\necho $0; cat $1 gone empty\n');
  const keys = `ex="far";ts1="${script}";sc="$JP1AJS2_JPQTEMP01$";prm="$JP1AJS2_JPQTEMP02$";`;
  const net = await run({
    a: `ty=j;${keys}ts2="${source('a b;c', 'two')}";ts3="${source('3', 'three')}";td3="gone";top3=del;ts4="${source('4', '')}";td4="empty";`,
    b: `ty=pj;ex="far";sc="true";ts1="${source('data', data)}";td1="${host.dir}/data";`,
  });
  await net.reaches('a', 'normal');
  await net.reaches('b', 'normal');
  const [temporary, content] = (await net.output('a')).text.split('\n');
  expect(temporary).toMatch(/\/load\.sh$/);
  expect(content).toBe('twothree');
  expect(fs.existsSync(dirname(temporary))).toBe(false);
  expect(fs.readdirSync(host.dir).sort()).toEqual(['data', 'empty', 'output', 'spool', 'user-mapping']);
  expect(fs.readFileSync(join(host.dir, 'data')).equals(data)).toBe(true);
});

it('fails with the cause, and costs no file that was there', async () => {
  const [good, old] = [source('good', 'new'), source('old', 'old')];
  const job = 'ty=j;te="true";';
  const net = await run({
    a: `${job}ts1="${good}";td1="${dir}/first";top1=del;ts2="${dir}/none";td2="${old}";top2=del;`,
    b: `${job}ts1="${good}";td1="${dir}/no/folder";`,
    c: `${job}ts1="${good}";td1="${dir}";top1=del;`,
    d: `${job}ts1="${good}";td1="${good}";top1=del;`,
  });
  expect((await net.reaches('a', 'fail')).reason.en).toMatch(/^ts2: cannot read .*none.*ENOENT/);
  expect((await net.reaches('b', 'fail')).reason.en).toMatch(/^td1: .*ENOENT/);
  expect((await net.reaches('c', 'fail')).reason.en).toMatch(/^td1: .*not a regular file/);
  await net.reaches('d', 'normal');
  expect([read(old), read(good), fs.existsSync(`${dir}/first`)]).toEqual(['old', 'new', false]);
});

it('leaves the files to a job that outlives its agent, and the next agent deletes them', async () => {
  const host = await hosts.started('restarts');
  const wait = `while [ ! -e ${dir}/go ] && [ -d ${dir} ]; do sleep 0.05; done`;
  const net = await run({
    a: `ty=j;ex="restarts";te="${wait}; cat in";ts1="${source('in', 'x')}";td1="in";top1=del;`,
  });
  await net.reaches('a', 'running');
  await host.vanish();
  source('go', '');
  await waitFor(() => host.hasRecordedExit());
  expect(read(join(host.dir, 'in'))).toBe('x');
  await host.start();
  await net.reaches('a', 'normal');
  expect(fs.existsSync(join(host.dir, 'in'))).toBe(false);
});

it('gives a host only the files of its own open attempts', async () => {
  const [own, other] = [await hosts.joined('own'), await hosts.joined('other')];
  const net = await run({ a: `ty=j;ex="own";te="true";ts1="${source('mine', 'abc')}";` });
  await waitFor(async () => (await net.job('a')).attempts[0]?.host === 'own');
  const poll = { identity: { process: 'p', spool: 's' }, holding: [], killing: [] };
  const [{ attemptId }] = (await (await postAs(manager, own.credential, AGENT_POLL_ROUTE, poll)).json())
    .assignments;
  const ask = async ({ credential }, number = 1) =>
    (await postAs(manager, credential, AGENT_TRANSFER_ROUTE, { attemptId, number, offset: 1 })).json();
  expect(await ask(own)).toMatchObject({ base64: btoa('bc'), size: 3 });
  expect([await ask(other), await ask(own, 2)]).toEqual([{ kind: 'withdrawn' }, { kind: 'withdrawn' }]);
  await manager.call('runs/kill', { unit: `/${net.name}` });
  expect(await ask(own)).toEqual({ kind: 'withdrawn' });
});

describe('a transfer that is under way', () => {
  const partsIn = (folder: string) => fs.readdirSync(folder).filter((name) => name.endsWith('.part'));

  /** The source is too large to have arrived by the time its first piece is seen. */
  async function begin(name: string) {
    const host = await hosts.started(name);
    fs.truncateSync(source(name, ''), 1024 ** 3);
    const net = await run({ a: `ty=j;ex="${name}";te="cat in";ts1="${dir}/${name}";td1="in";` });
    await waitFor(() => partsIn(host.dir).length > 0);
    expect(fs.existsSync(join(host.dir, 'in'))).toBe(false);
    return { host, net };
  }

  it('is ended by a kill, or by a change of its source, and leaves nothing', async () => {
    const killed = await begin('killed');
    await manager.call('runs/kill', { unit: `/${killed.net.name}` });
    await killed.net.reaches('a', 'kill');
    const changed = await begin('changed');
    fs.appendFileSync(join(dir, 'changed'), 'more');
    expect((await changed.net.reaches('a', 'fail')).reason.en).toContain('source changed');
    for (const { host } of [killed, changed])
      expect(fs.readdirSync(host.dir).sort()).toEqual(['output', 'spool', 'user-mapping']);
  });

  it('is begun again by the next agent', async () => {
    const { host, net } = await begin('stopped');
    await host.vanish();
    source('stopped', 'small');
    await host.start();
    await net.reaches('a', 'normal');
    expect([(await net.output('a')).text, partsIn(host.dir)]).toEqual(['small', []]);
  });
});

describeAsRoot('a job of another user', () => {
  it('has its files written and deleted with the rights of that user', async () => {
    const closed = fs.mkdtempSync(join(tmpdir(), 'yakan-closed-'));
    fs.chmodSync(closed, 0o755);
    const job = `ty=j;un="daemon";te="stat -c %U $1; echo $1";prm="$JP1AJS2_JPQTEMP01$";ts1="${source('owned', 'x')}";`;
    const net = await run({ a: job, b: `${job}td1="${closed}/file";` });
    const refused = await net.reaches('b', 'fail').finally(() => fs.rmSync(closed, { recursive: true }));
    expect(refused.reason.en).toMatch(/^td1: .*EACCES/);
    await net.reaches('a', 'normal');
    const [owner, path] = (await net.output('a')).text.split('\n');
    expect([owner, fs.existsSync(dirname(path))]).toEqual(['daemon', false]);
  });
});
