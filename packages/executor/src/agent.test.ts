import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import type { Task } from '@yakan/protocol/agent/protocol.ts';
import { isRunning, job, OWNER, Site, until, waitFor, type StandInManager } from './agent.fixture.ts';

let site: Site;
let manager: StandInManager;
beforeEach(async () => {
  site = await Site.open();
  manager = site.manager;
});
afterEach(() => site.close());

const outcomeOf = async (id: string) => (await manager.ended(id)).outcome;
const ZERO = { kind: 'exited', code: 0 };
const KILLED = { kind: 'killed' };

describe('slots', () => {
  beforeEach(() => site.startAgent());

  it('hold jobs to the limit, first in first out, on one supervisor a slot', async () => {
    manager.limit(1);
    const ids = Array.from({ length: 30 }, (_, index) => `job-${index}`);
    for (const id of ids) manager.assign(id, job(`mkdir busy && echo ${id} >>order; echo $PPID; rmdir busy`));
    await until(() => manager.open.size === 0);
    expect(site.read('order')).toBe(`${ids.join('\n')}\n`);
    expect(new Set(ids.map((id) => site.kept(id))).size).toBe(1);
    expect(manager.connections).toBeLessThanOrEqual(2);
    await until(() => readdirSync(join(site.spoolDir, 'attempts')).length === 0);
  });

  it('follow a change of the limit, and are not needed to look at a file', async () => {
    manager.limit(0);
    manager.assign('a', job(waitFor('go')));
    manager.assign('b', job('touch go'));
    const look: Task = { kind: 'file-test', user: OWNER, file: '?AJS2F?', macros: { AJS2F: 'go' } };
    expect((await site.run(look)).outcome).toEqual({ ...ZERO, file: { exists: false, updated: false } });
    expect(manager.reports).toHaveLength(1);
    manager.limit(2);
    expect(await outcomeOf('a')).toEqual(ZERO);
    expect((await site.run(look)).outcome).toEqual({ ...ZERO, file: { exists: true, updated: false } });
  });
});

describe('a kill', () => {
  beforeEach(() => site.startAgent());
  const stubborn = `sh -c 'trap "" TERM; echo $$ >grandchild; ${waitFor('never')}' & wait`;
  const termFirst = (text: string) => job({ text, environment: [{ name: 'AJS_BJEX_STOP', value: 'TERM' }] });

  it('takes the whole group, spares what an earlier job left, and gives one report', async () => {
    manager.limit(1);
    await site.run(job(`(${waitFor('never')}) & echo $! >daemon`));
    manager.assign('a', job(stubborn));
    const grandchild = await site.pid('grandchild');
    manager.kill('a');
    expect(await outcomeOf('a')).toEqual(KILLED);
    await until(() => !isRunning(grandchild));
    expect((await site.run(job('true'))).outcome).toEqual(ZERO);
    expect(isRunning(await site.pid('daemon'))).toBe(true);
    expect(manager.ends('a')).toHaveLength(1);
  });

  it('begins with SIGTERM if the job asks, and ends with SIGKILL', async () => {
    const tidy = `sh -c 'trap "sleep 0.1; touch tidied; exit" TERM; echo $$ >child; ${waitFor('never')}' &`;
    manager.assign('a', termFirst(`${tidy}\n${stubborn}`));
    const [grandchild] = [await site.pid('grandchild'), await site.pid('child')];
    manager.kill('a');
    expect(await outcomeOf('a')).toEqual(KILLED);
    expect(site.read('tidied')).toBe('');
    await until(() => !isRunning(grandchild));
  });

  it('takes a job off the queue, or off its dispatch, without starting it', async () => {
    manager.limit(1);
    manager.assign('first', job(waitFor('go')));
    manager.assign('queued', job('touch ran'));
    await manager.holds('queued');
    manager.kill('queued');
    manager.assign('dispatched', job('touch ran'));
    manager.kill('dispatched');
    expect([await outcomeOf('queued'), await outcomeOf('dispatched')]).toEqual([KILLED, KILLED]);
    site.write('go');
    await site.run(job('true'));
    expect(site.read('ran')).toBeUndefined();
  });

  it('leaves the real exit of a job that has ended', async () => {
    manager.refusesReports = true;
    manager.assign('a', job('echo $$ >pid; exit 3'));
    const pid = await site.pid('pid');
    await until(() => !isRunning(pid));
    manager.kill('a');
    await until(() => manager.polls.at(-1)?.killing.includes('a'));
    manager.refusesReports = false;
    expect(await outcomeOf('a')).toEqual({ kind: 'exited', code: 3 });
  });

  it('reaches a job that waits for a FIFO to open', async () => {
    execFileSync('mkfifo', [site.path('pipe')]);
    manager.assign('a', job({ text: 'cat', stdin: 'pipe' }));
    await manager.started('a');
    manager.kill('a');
    expect(await outcomeOf('a')).toEqual(KILLED);
  });

  it('reaches jobs at every stage of their launch', async () => {
    const ids = Array.from({ length: 40 }, (_, index) => `job-${index}`);
    for (const id of ids) {
      manager.assign(id, job(waitFor('never')));
      await manager.holds(id);
      manager.kill(id);
    }
    for (const id of ids) expect(await outcomeOf(id)).toEqual(KILLED);
  });
});

describe('claims', () => {
  it('make a repeated dispatch start nothing, after the acknowledgement and after a restart', async () => {
    const task = job('echo ran >>marker');
    const first = await site.startAgent();
    const { id } = await site.run(task);
    await site.run(job('true'));
    manager.assign(id, task);
    await first.stop({ killJobs: false });
    await site.startAgent();
    await until(() => manager.open.size === 0);
    await site.run(job('true'));
    manager.assign(id, task);
    await site.run(job('true'));
    await until(() => manager.open.size === 0);
    expect(manager.ends(id).map(({ outcome }) => outcome.kind)).toEqual(['exited', 'lost', 'lost']);
    expect(site.read('marker')).toBe('ran\n');
  });

  it('are dropped after a week', async () => {
    const agent = await site.startAgent();
    const claims = [await site.run(job('true')), await site.run(job('true'))].map(({ id }) =>
      join(site.spoolDir, 'claims', `${id}.claim`),
    );
    await agent.stop({ killJobs: false });
    const daysAgo = (days: number) => new Date(Date.now() - days * 86_400_000);
    utimesSync(claims[0]!, daysAgo(8), daysAgo(8));
    utimesSync(claims[1]!, daysAgo(6), daysAgo(6));
    await site.startAgent();
    await until(() => !existsSync(claims[0]!));
    expect(existsSync(claims[1]!)).toBe(true);
  });

  it('fail the job, and spare its output file, when the disk is full', async () => {
    await site.startAgent();
    symlinkSync('/dev/full', join(site.spoolDir, 'attempts', 'a.record'));
    manager.assign(
      'a',
      job({ text: 'touch ran', stdout: { path: site.write('out', 'old'), append: false } }),
    );
    expect(await outcomeOf('a')).toMatchObject({
      kind: 'failed',
      reason: { en: expect.stringContaining('ENOSPC') },
    });
    expect((await site.run(job('true'))).outcome).toEqual(ZERO);
    expect([site.read('ran'), site.read('out')]).toEqual([undefined, 'old']);
  });

  it('are not needed to refuse an attempt that the manager saw start', async () => {
    await site.startAgent();
    manager.assign('a', job('touch ran'), true);
    expect(await outcomeOf('a')).toMatchObject({ kind: 'lost' });
    expect(site.read('ran')).toBeUndefined();
  });

  it('belong to one agent at a time', async () => {
    await site.startAgent();
    await expect(site.startAgent()).rejects.toThrow(`Another agent is using the spool ${site.spoolDir}`);
  });
});

describe('the link', () => {
  it('finds a manager that is late, or has moved, and delivers what ended meanwhile', async () => {
    await manager.close();
    let connections = 0;
    await site.startAgent({ onConnected: () => connections++ });
    await until(() => site.log.length > 0);
    await manager.listen();
    manager.assign('a', job(`echo $$ >pid; ${waitFor('go')}; exit 7`));
    const pid = await site.pid('pid');
    await manager.close();
    site.write('go');
    await until(() => !isRunning(pid));
    await manager.listen();
    expect(await outcomeOf('a')).toEqual({ kind: 'exited', code: 7 });
    await until(() => connections === 2);
  });

  it('says once that it is refused, however often it tries', async () => {
    await site.startAgent({ token: 'wrong' });
    await until(() => manager.requests > 6);
    expect(site.log).toEqual([expect.stringContaining('status 401')]);
  });

  it('survives answers that it cannot read, and fails only the task that it does not know', async () => {
    const escape = { attemptId: '../a', task: job('touch ran'), started: false };
    manager.nonsense.push(
      '<html>',
      JSON.stringify({ lanes: [], seats: [], assignments: [{ ...escape, agent: '@SYSTEM' }], kill: [] }),
    );
    await site.startAgent();
    manager.assign('new', { kind: 'from-the-future' } as unknown as Task);
    expect((await site.run(job('true'))).outcome).toEqual(ZERO);
    expect(await outcomeOf('new')).toMatchObject({ kind: 'failed' });
    expect(site.read('ran')).toBeUndefined();
  });
});

describe('stopping', () => {
  async function startTwoSupervisors() {
    const agent = await site.startAgent();
    manager.assign('a', job(`echo $PPID >busy; echo $$ >pid; ${waitFor('go')}; exit 5`));
    const [pid, busy] = [await site.pid('pid'), await site.pid('busy')];
    const idle = Number((await site.run(job('echo $PPID'))).stdout);
    return { agent, processes: [pid, busy, idle] };
  }

  it('can leave running jobs to the next agent', async () => {
    const { agent, processes } = await startTwoSupervisors();
    await agent.stop({ killJobs: false });
    expect(processes.map(isRunning)).toEqual([true, true, false]);
    await site.startAgent();
    site.write('go');
    expect(await outcomeOf('a')).toEqual({ kind: 'exited', code: 5 });
    await until(() => !processes.some(isRunning));
  });

  it('can kill them, and says so', async () => {
    const { agent, processes } = await startTwoSupervisors();
    await agent.stop({ killJobs: true });
    expect(processes.map(isRunning)).toEqual([false, false, false]);
    expect(manager.ends('a')).toMatchObject([{ outcome: KILLED }]);
  });

  it('can kill adopted jobs', async () => {
    const { agent, processes } = await startTwoSupervisors();
    await agent.stop({ killJobs: false });
    await (await site.startAgent()).stop({ killJobs: true });
    expect(processes.map(isRunning)).toEqual([false, false, false]);
    expect(manager.ends('a')).toMatchObject([{ outcome: KILLED }]);
  });

  it('at any moment runs each job once', async () => {
    const ids = Array.from({ length: 60 }, (_, index) => `job-${index}`);
    for (const id of ids) manager.assign(id, job(`echo ${id} >>marker`));
    while (manager.open.size > 0) {
      const left = manager.open.size;
      const agent = await site.startAgent();
      await until(() => manager.open.size < left);
      await agent.stop({ killJobs: false });
    }
    expect(site.read('marker')?.trim().split('\n').sort()).toEqual([...ids].sort());
    for (const id of ids) expect(await outcomeOf(id)).toEqual(ZERO);
  });
});
