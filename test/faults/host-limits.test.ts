import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { createClient } from '../../packages/service/src/client/client.ts';
import { birthMark } from '../../packages/system/src/processes/process-identity.ts';
import { awaitFile, net, shellJob } from '../support/definitions.ts';
import { TestService } from '../support/service.ts';
import { waitFor } from '../support/wait-for.ts';
import { Machine } from './machine.ts';
import { mayMount, mountSmallDisk } from './small-disk.ts';

const MIB = 1024 * 1024;

describe('a service', () => {
  let service: TestService;
  let machine: Machine;
  let disk: Awaited<ReturnType<typeof mountSmallDisk>> | undefined;
  const canFill = mayMount();

  beforeAll(async () => {
    service = await TestService.create({ env: { YAKAN_MAX_OUTPUT_MB: '1', YAKAN_DEFAULT_PRIORITY: '3' } });
    machine = new Machine(service);
    disk = canFill ? await mountSmallDisk() : undefined;
    fs.mkdirSync(service.home);
    if (disk) fs.symlinkSync(disk.dir, machine.home.spoolDir);
    await machine.start();
  });
  afterAll(async () => {
    await service.stop();
    await disk?.unmount();
  });

  const call: ReturnType<typeof createClient>['call'] = (...args) => createClient(service.env).call(...args);
  const file = (name: string) => join(service.workDir, name);

  /** Runs a job, and a successor, which each note their start in the file of the jobnet's name. */
  async function enter(name: string, text: string) {
    const jobs = [
      shellJob('a', `echo a >>${file(name)}; ${text}`, 'tho=50'),
      shellJob('b', `echo b >>${file(name)}`),
    ];
    await call('units/define', { parent: '/', files: [{ name, text: net(name, 'a>b', ...jobs) }] });
    const { done } = await call('registrations/enter', { unit: `/${name}`, timing: { kind: 'immediate' } });
    const [execId] = done[0].execIds;
    const starts = () => (fs.existsSync(file(name)) ? fs.readFileSync(file(name), 'utf8') : '');
    const ended = async () => {
      await call('runs/wait', { execId });
      return (await call('runs/get', { unit: `/${name}` })).run.units;
    };
    return { execId, starts, ended };
  }

  it('keeps the exit code of a job that writes 1 GB without a newline, and says what it dropped', async () => {
    const peakKib = (role: 'manager' | 'agent') =>
      Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${machine.pidOf(role)}/status`, 'utf8'))![1]);
    const before = peakKib('manager') + peakKib('agent');
    const flood = `head -c 1000000000 /dev/zero || exit 98; touch ${file('written')}`;
    const run = await enter('flood', `${flood}; ${awaitFile(file('seen'))}; echo last words >&2; exit 42`);

    await waitFor(() => fs.existsSync(file('written')));
    const { outputDir } = machine.home;
    const kept = join(
      outputDir,
      fs.readdirSync(outputDir).find((name) => name.endsWith('.std'))!,
    );
    await waitFor(() => fs.statSync(kept).size === MIB);
    const piece = { execId: run.execId, unit: '/flood/a', attempt: 1, stream: 'stdout', limit: 0 } as const;
    expect(await call('runs/output', piece)).toMatchObject({ size: MIB, ended: false, truncated: true });

    fs.writeFileSync(file('seen'), '');
    const { stdout, stderr } = await service.run('yakan', ['logs', '-f', '/flood/a']);
    expect(stdout.length).toBe(MIB);
    expect(stderr).toMatch(/\[truncated: .* 1048576 bytes[^]*last words/);
    expect(await run.ended()).toMatchObject([
      { code: 42, reason: { en: expect.stringContaining('YAKAN_MAX_OUTPUT_MB') } },
      { status: 'normal' },
    ]);
    // Far above what starting a job takes, and far below what holding the output would.
    expect(peakKib('manager') + peakKib('agent') - before).toBeLessThan(200 * 1024);
  });

  (canFill ? it : it.skip)(
    'with a full disk under its spool keeps the codes of running jobs, and starts none (needs `unshare -rm`)',
    async () => {
      const heard = await enter('heard', `${awaitFile(file('go1'))}; exit 11`);
      const unheard = await enter('unheard', `${awaitFile(file('go2'))}; exit 12`);
      await waitFor(() => heard.starts() && unheard.starts());
      disk!.fill();

      fs.writeFileSync(file('go1'), '');
      const noSpace = { status: 'fail', reason: { en: expect.stringContaining('ENOSPC') } };
      await waitFor(async () => (await call('runs/get', { unit: '/heard/a' })).run.units[0].endedAt);
      expect((await heard.ended())[0]).toMatchObject({ code: 11 });

      // The end of that job has freed a little.
      await waitFor(() => machine.records().length === 1);
      disk!.fill();
      const refused = await enter('refused', 'true');
      expect(await refused.ended()).toMatchObject([noSpace, { status: 'unexec' }]);

      await waitFor(() => machine.records().length === 1);
      machine.kill('agent');
      fs.writeFileSync(file('go2'), '');
      await waitFor(() => machine.records()[0].notes.has('exit'));
      await machine.start();
      expect((await unheard.ended())[0]).toMatchObject({ code: 12 });

      disk!.free();
      await call('runs/rerun', { unit: '/refused' });
      expect(await refused.ended()).toMatchObject([{ status: 'normal' }, { status: 'normal' }]);
      expect(refused.starts()).toBe('a\nb\n');
    },
  );

  it('after a reboot takes no stranger for its manager, its agent, a supervisor or a job', async () => {
    const run = await enter('rebooted', awaitFile(file('never')));
    await waitFor(async () => (await call('runs/get', { unit: '/rebooted/a' })).run.units[0].startedAt);
    await machine.reboot();

    const stranger = spawn('cat', { detached: true });
    const { runDir } = machine.home;
    for (const name of fs.readdirSync(runDir))
      fs.renameSync(join(runDir, name), join(runDir, name.replace(/\.\d+\./, `.${stranger.pid}.`)));
    // Even its start time is the same, as it can be in another boot.
    const status = fs.readFileSync(`/proc/${stranger.pid}/stat`, 'utf8').trim();
    const identity = JSON.stringify({ pid: stranger.pid, start: status.split(' ')[21] });
    for (const { path, text } of machine.records())
      fs.writeFileSync(
        path,
        text.replace(/\{"pid".*?\}/, identity).replace(/^started .*/m, `started ${status}`),
      );

    try {
      await service.stop();
      await machine.start();
      expect(await run.ended()).toMatchObject([
        { status: 'unknown', code: -1, reason: { en: expect.stringContaining('host restarted') } },
        { status: 'unexec' },
      ]);
      expect(run.starts()).toBe('a\n');
      expect(birthMark(stranger.pid!)).toBeDefined();
    } finally {
      stranger.stdin.end();
    }
  });
});
