import { chmodSync, existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWithSlurm, TestSlurm } from '../../../../../test/support/slurm.ts';
import { waitFor } from '../../../../../test/support/wait-for.ts';
import { useAgentProcesses } from '../../agent-bundle.fixture.ts';
import { isRunning, job, OWNER, Site, until } from '../../agent.fixture.ts';
import { describeAsRoot, usePrograms } from '../../programs.fixture.ts';

const programsDir = usePrograms();
const because = (kind: string, words: string) => ({ kind, reason: { en: expect.stringContaining(words) } });

describeWithSlurm('a job for a Slurm partition', () => {
  let slurm: TestSlurm;
  let site: Site;
  /** The attempt's ID. Slurm remembers jobs for longer than a test lasts. */
  let id: string;
  let work: string;
  let count = 0;

  beforeAll(() => (slurm = new TestSlurm()).start());
  afterAll(() => slurm.stop());
  beforeEach(async () => {
    site = await Site.open();
    id = `attempt-${++count}`;
    work = mkdtempSync(join(slurm.shared, 'work-'));
    chmodSync(work, 0o1777);
  });
  afterEach(() => site.close());
  const spawnAgent = useAgentProcesses();

  const settings = () => ({
    ...site.settings,
    programsDir,
    environment: {
      ...site.settings.environment,
      ...slurm.env,
      PATH: `${site.home}:/usr/bin:/bin`,
      SQUEUE_PARTITION: 'paused',
    },
  });
  const at = (name: string) => join(work, name);
  const launches = () => (existsSync(at('launches')) ? readFileSync(at('launches'), 'utf8') : '');
  const states = () => slurm.states(`yakan.${id}`);
  const outcome = async () => (await site.manager.ended(id)).outcome;
  const folders = () => readdirSync(work).filter((name) => name.startsWith('.yakan-slurm-'));
  const GATE = 'echo $$ >pid; while [ ! -e go ] && [ -e launches ]; do sleep 0.05; done';
  const letGo = () => writeFileSync(at('go'), '');

  function assign(text: string, { partition = 'batch', options = [], command = {}, task = {} } = {}) {
    const script = site.write(at('job.sh'), `#!/bin/sh\necho ran >>launches\n${text}\n`, 0o755);
    const target = { partition, folder: work, options };
    site.manager.assign(id, job({ script, workPath: work, ...command }, { slurm: target, ...task }));
  }

  /** Puts shell code around the real sbatch, which the code calls as `real`. */
  const wrapSbatch = (text: string) =>
    site.write('sbatch', `#!/bin/sh\nreal() { /usr/bin/sbatch "$@"; }\n${text}\n`, 0o755);

  it('runs there without a slot of the agent, and brings back its code and output', async () => {
    await site.startAgent(settings());
    site.manager.limit(0);
    assign('echo "$SLURM_JOB_PARTITION $SLURM_CPUS_PER_TASK $1 $WORD"; echo oops >&2; exit 7', {
      options: ['--cpus-per-task=2', '--partition=paused'],
      command: {
        parameters: '?AJS2A?',
        environment: [{ name: 'WORD', value: "it's $(this)" }],
        stderr: { path: 'errors', append: false },
      },
      task: { macros: { AJS2A: 'a;b' } },
    });
    expect(await outcome()).toEqual({ kind: 'exited', code: 7 });
    expect([site.kept(id), site.kept(id, 'stderr')]).toEqual(["batch 2 a;b it's $(this)\n", 'oops\n']);
    expect(site.read(at('errors'))).toBe('oops\n');
    await until(() => folders().length === 0);
  });

  it('is not reported started while pending, and is cancelled there by a kill', async () => {
    await site.startAgent(settings());
    assign('', { partition: 'paused' });
    await waitFor(async () => (await states())[0] === 'PENDING');
    site.manager.kill(id);
    expect(await outcome()).toEqual({ kind: 'killed' });
    expect(site.manager.reports).toEqual([expect.not.objectContaining({ startedAt: expect.anything() })]);
    expect([await states(), launches()]).toEqual([['CANCELLED'], '']);
  });

  it.each([
    ['the manager', () => site.manager.kill(id)],
    ["Slurm's operator", () => slurm.run('scancel', `--name=yakan.${id}`)],
  ])('is gone by the time that a kill by %s is reported', async (_who, kill) => {
    await site.startAgent(settings());
    assign(GATE);
    await site.manager.started(id);
    const pid = await site.pid(at('pid'));
    await kill();
    expect(await outcome()).toMatchObject({ kind: 'killed' });
    expect([await states(), isRunning(pid)]).toEqual([['CANCELLED'], false]);
  });

  it("fails with sbatch's own words", async () => {
    await site.startAgent(settings());
    assign('', { partition: 'missing' });
    expect(await outcome()).toMatchObject(because('failed', 'invalid partition'));
  });

  it('is found again by its name when the answer of sbatch is lost', async () => {
    wrapSbatch('real "$@" >/dev/null; echo "Socket timed out" >&2; exit 1');
    await site.startAgent(settings());
    assign('exit 3');
    expect(await outcome()).toEqual({ kind: 'exited', code: 3 });
    expect([await states(), launches()]).toEqual([['FAILED'], 'ran\n']);
  });

  it('never runs once it has been reported as not started', async () => {
    wrapSbatch(`cat >${at('late')}; exit 1`);
    await site.startAgent(settings());
    assign('');
    expect(await outcome()).toMatchObject(because('failed', 'has not run'));
    await expect(slurm.run('sbatch', '--wait', '--output=/dev/null', at('late'))).rejects.toMatchObject({
      exitCode: 1,
    });
    expect(launches()).toBe('');
  });

  it('is submitted once when the agent is killed during sbatch and again while it runs', async () => {
    wrapSbatch(
      `touch ${at('asked')}; while [ ! -e ${at('answer')} ] && [ -d ${work} ]; do sleep 0.05; done; real "$@"`,
    );
    const agent = () => spawnAgent({ ...settings(), url: site.manager.url });
    const first = agent();
    assign(`echo before; ${GATE}; echo after; exit 5`);
    await until(() => existsSync(at('asked')));
    await first('SIGKILL');
    const polls = site.manager.polls.length;
    const second = agent();
    await until(() => site.manager.polls.length > polls);
    writeFileSync(at('answer'), '');
    await until(() => site.kept(id) === 'before\n');
    await second('SIGKILL');
    letGo();
    await waitFor(async () => (await states())[0] === 'FAILED');

    // By now Slurm might as well have forgotten it.
    site.write('squeue', '#!/bin/sh\n', 0o755);
    await site.startAgent(settings());
    expect(await outcome()).toEqual({ kind: 'exited', code: 5 });
    expect([await states(), launches(), site.kept(id)]).toEqual([['FAILED'], 'ran\n', 'before\nafter\n']);
  });

  it("outlasts a reboot of the agent's host, and is lost if its exit code is", async () => {
    const agent = await site.startAgent(settings());
    assign(`${GATE}; kill -9 $(cat ${at('shell')})`);
    await site.manager.started(id);
    await agent.stop({ killJobs: false });
    const record = join(site.spoolDir, 'attempts', `${id}.record`);
    writeFileSync(record, readFileSync(record, 'utf8').replace(/"bootId":"/, '$&earlier-'));
    await site.startAgent(settings());
    let pid = await site.pid(at('pid'));
    while (!readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('slurm_script'))
      pid = Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]);
    writeFileSync(at('shell'), String(pid));
    letGo();
    expect(await outcome()).toMatchObject(because('lost', 'without leaving its exit code'));
    expect(launches()).toBe('ran\n');
  });

  describeAsRoot('a Slurm job of another OS user', () => {
    it('is submitted as that user', async () => {
      site.write(site.mappingFile, 'ann:*:daemon\n', 0o600);
      await site.startAgent(settings());
      assign('id -un', { task: { user: { ...OWNER, name: 'ann', isServiceOwner: false } } });
      expect(await outcome()).toEqual({ kind: 'exited', code: 0 });
      expect(site.kept(id)).toBe('daemon\n');
      expect(await slurm.run('squeue', '-h', '-t', 'all', '-n', `yakan.${id}`, '-o', '%u')).toBe('daemon');
    });
  });
});
