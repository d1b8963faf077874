// What an operator does to a night that has gone wrong, through the built commands.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { job, net, unit } from '../packages/scheduler/src/engine.fixture.ts';
import { createClient } from '../packages/service/src/client/client.ts';
import { PuppetJobs } from './support/puppet-jobs.ts';
import { RunObserver } from './support/run-observer.ts';
import { TestService } from './support/service.ts';
import { waitFor } from './support/wait-for.ts';

const SILENT = { stdout: '', stderr: '', exitCode: 0 };
const puppets = new PuppetJobs();
let service: TestService;
let client: ReturnType<typeof createClient>;
let runs: RunObserver;

beforeAll(async () => {
  service = await TestService.start();
  client = createClient(service.env);
  runs = new RunObserver(client);
});

afterAll(async () => {
  puppets.unblockAll();
  await service.succeed('jajs_spmd_stop', ['-kill']);
});

function run(line: string, env = {}) {
  const [name, ...args] = line.split(' ');
  return service.run(name, args, { env });
}

async function define(text: string) {
  await client.call('units/define', { parent: '/', files: [{ name: 'net.def', text }], onExisting: 'fail' });
}

async function start(path: string, ...parts: string[]) {
  await define(net(path.slice(1), ...parts));
  await client.call('registrations/enter', { unit: path, timing: { kind: 'immediate' } });
}

describe('ajsrerun', () => {
  it.each([
    ['-t', '', 'a sub/b sub/c sub/d e', 'normal'],
    ['-a', '', 'sub/c sub/d e', 'normal'],
    ['-n', '', 'sub/d e', 'warning'],
    ['-s', '', 'sub/b sub/c sub/d e', 'normal'],
    ['-f', '/sub/b', 'sub/b sub/c sub/d e', 'normal'],
    ['-p', '/sub/c', 'sub/d e', 'warning'],
  ])('%s %s runs %s', async (mode, within, again, ending) => {
    const root = `/rerun${mode}`;
    puppets.exitWith(`${root}/sub/c`, 9);
    await start(root, 'a>sub>e', ...puppets.jobs('a e'), net('sub', 'b>c>d', ...puppets.jobs('b c d')));
    await runs.reaches(root, 'abnormal');

    puppets.exitWith(`${root}/sub/c`, 0);
    expect(await run(`ajsrerun ${mode} ${root}${within}`)).toEqual(SILENT);
    await runs.reaches(root, ending);
    expect(puppets.starts(root)).toBe(`a sub/b sub/c ${again}`);
  });

  it('-w runs only the job that warned, whose first attempt stays viewable', async () => {
    puppets.exitWith('/warned/b', 2);
    await start('/warned', 'a>b>c', ...puppets.jobs('a b c'));
    await runs.reaches('/warned', 'warning');

    puppets.exitWith('/warned/b', 0);
    expect(await run('ajsrerun -w /warned')).toEqual(SILENT);
    await runs.reaches('/warned', 'normal');
    expect(puppets.starts('/warned')).toBe('a b c b');
    expect((await runs.unit('/warned/b')).attempts).toMatchObject([
      { status: 'warning', code: 2 },
      { status: 'normal', code: 0 },
    ]);
    expect((await run('yakan logs /warned/b --attempt 1')).stdout).toBe('attempt 1\n');
    expect((await run('yakan logs /warned/b')).stdout).toBe('attempt 2\n');
  });

  it('can be called by the recovery job of the job that failed', async () => {
    const mend = `#!/bin/sh\nrm ${puppets.dir}/code_mended_a && ajsrerun -f "/mended/a:$AJSEXECID"\n`;
    puppets.exitWith('/mended/a', 9);
    const recovery = unit('mend', 'rj', `sc="${puppets.script('mend.sh', mend)}"`);
    await start('/mended', 'a>b', 'a>mend', ...puppets.jobs('a b'), recovery);
    await runs.reaches('/mended', 'normal');
    expect(puppets.starts('/mended')).toBe('a a b');
    expect(await runs.unit('/mended/mend')).toMatchObject({ status: 'normal', attempts: [{ code: 0 }] });
  });

  it('reruns once for two operators, and tells the second why not', async () => {
    puppets.exitWith('/race/a', 9);
    await start('/race', ...puppets.jobs('a'));
    await runs.reaches('/race', 'abnormal');

    puppets.exitWith('/race/a', 0);
    puppets.block('/race/a');
    const users = ['sato', 'suzuki'];
    const results = await Promise.all(users.map((user) => run('ajsrerun /race/a', { JP1_USERNAME: user })));
    expect(results.map(({ exitCode }) => exitCode).sort()).toEqual([0, 20]);
    expect(results.map(({ stderr }) => stderr).join('')).toMatch(
      /^KAVS9909-E \/race\/a \(@A\d+\) is (queuing|running): it can be rerun only once it has ended\.\n$/,
    );
    puppets.unblock('/race/a');
    await runs.reaches('/race', 'normal');
    expect(puppets.starts('/race')).toBe('a a');

    const winner = users[results.findIndex(({ exitCode }) => exitCode === 0)];
    expect((await run('yakan audit --unit /race --operation runs/rerun')).stdout).toMatch(
      new RegExp(`^ID .*\n *\\d+  \\S+ \\S+  AJSROOT1  ${winner} +runs/rerun  /race/a  execId="@A\\d+"\n$`),
    );
  });

  it('resumes a jobnet that ajsintrpt interrupted, held with -h until ajsplan -r', async () => {
    puppets.block('/paused/a');
    await start('/paused', 'a>b', ...puppets.jobs('a b'));
    await runs.reaches('/paused/a', 'running');
    expect(await run('ajsintrpt /paused')).toEqual(SILENT);
    puppets.unblock('/paused/a');
    await runs.reaches('/paused', 'interrupt');

    expect(await run('ajsrerun -h /paused')).toEqual(SILENT);
    expect(await runs.status('/paused/b')).toBe('holding');
    expect(await run('ajsplan -r /paused/b')).toEqual(SILENT);
    await runs.reaches('/paused', 'normal');
    expect(puppets.starts('/paused')).toBe('a b');
  });
});

describe('a night that owes jobs', () => {
  async function failedNight(root: string, ...keys: string[]) {
    puppets.exitWith(`${root}/post`, 9);
    await start(root, ...keys, 'post>reconcile>report', ...puppets.jobs('post reconcile report'));
    await runs.reaches(root, 'abnormal');
    puppets.exitWith(`${root}/post`, 0);
    return (await client.call('runs/get', { unit: root })).run.execId;
  }

  it.each([
    ['marked', 'ajschgstat -t normal', 'stays abnormal', 'post'],
    ['alone', 'ajsrerun -e', '(stays abnormal|will not end normally)', 'post post'],
  ])(
    'is not green after its failed job is %s, and says how to go on',
    async (name, command, verdict, ran) => {
      const id = await failedNight(`/${name}`);
      await start(`/${name}-next`, `eun=/${name}`, puppets.job('after'));
      const { stderr, exitCode } = await run(`${command} /${name}/post`);
      expect(exitCode).toBe(0);
      expect(stderr).toMatch(
        new RegExp(
          `^KAVS9900-W /${name}:${id} ${verdict}, since it has not run /${name}/reconcile, /${name}/report\\. ` +
            `Run them with "ajsrerun /${name}:${id}", or leave each out with "ajsplan -p /${name}/reconcile:${id}"\\.\n$`,
        ),
      );
      await runs.reaches(`/${name}/post`, 'normal');
      await runs.reaches(`/${name}`, 'abnormal');
      expect(await runs.status(`/${name}-next`)).toBe('time-wait');

      expect((await run(`ajsplan -p /${name}/reconcile:${id}`)).stderr).toContain(
        `has not run /${name}/report.`,
      );
      expect(await run(`ajsrerun /${name}`)).toEqual(SILENT);
      await runs.reaches(`/${name}-next`, 'normal');
      expect(puppets.starts(`/${name}`)).toBe(`${ran} report`);
    },
  );

  it('has ajsplan say which run it changed', async () => {
    const id = await failedNight('/beside', 'sd=2035/06/01', 'st=22:00');
    expect((await run('ajsplan -h /beside/report')).stderr).toContain(
      `was changed in ${id}, the failed run of`,
    );
    await run('ajsentry -s /beside');
    expect((await run('ajsplan -p /beside/reconcile')).stderr).toMatch(
      new RegExp(`was changed in @A\\d+, the coming run of 2035-06-01\\. .* /beside/reconcile:${id}\\.\n$`),
    );
    await run('ajsrerun /beside');
    await runs.reaches('/beside/report', 'holding');
    expect(puppets.starts('/beside')).toBe('post post reconcile');
  });

  it('can be mended, and read, after the failed job is replaced', async () => {
    await failedNight('/replaced');
    const file = puppets.script(
      'replaced.def',
      net('replaced', 'verify>send', job('verify'), unit('send', 'j', 'te="echo sent"')),
    );
    await service.succeed('yakan', ['apply', file, '--yes']);
    expect((await run('yakan logs /replaced/post')).stdout).toBe('attempt 1\n');
    expect(await run('ajsrerun /replaced')).toEqual(SILENT);
    await runs.reaches('/replaced', 'normal');
    expect(await runs.status('/replaced/verify')).toBe('normal');
    expect((await run('yakan logs /replaced/post')).stdout).toBe('attempt 1\n');
    expect((await run('yakan logs /replaced/send')).stdout).toBe('sent\n');
  });
});

it('kills a grandchild that ignores SIGTERM, with one final status, in the loop that scripts use', async () => {
  const pidFile = join(puppets.dir, 'grandchild');
  const stubborn = puppets.script(
    'stubborn.sh',
    `#!/bin/sh\ntrap '' TERM\necho $$ > ${pidFile}\nexec sleep 600\n`,
  );
  const parent = puppets.script('parent.sh', `#!/bin/sh\nsh -c '${stubborn} & wait' &\nwait\n`);
  await start('/stuck', 'a>b', unit('a', 'j', `sc="${parent}"`), puppets.job('b'));
  const pid = await waitFor(() => existsSync(pidFile) && Number(readFileSync(pidFile, 'utf8')));
  const isAlive = () => {
    try {
      return !readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z ');
    } catch {
      return false;
    }
  };
  const show = async () => (await run('ajsshow -F AJSROOT1 -f %C -RE /stuck')).stdout;
  expect([isAlive(), await show()]).toEqual([true, 'running\n']);

  await waitFor(async () => {
    await run('ajskill -F AJSROOT1 -T /stuck');
    return !(await show()).includes('running');
  });
  await waitFor(() => !isAlive());
  expect(await runs.unit('/stuck/a')).toMatchObject({ status: 'kill', attempts: [{ status: 'kill' }] });
  expect((await run('ajslogprint -k J002,J003,J004,N003 /stuck')).stdout.split('\n')).toEqual([
    expect.stringMatching(
      /^J003 \d{4}\/\d\d\/\d\d [\d:]{8} KAVS0265-E AJSROOT1:\/stuck\/a:@A\d+ kill -1 \S+ \d+ \(/,
    ),
    expect.stringMatching(/^N003 .* KAVS0262-E AJSROOT1:\/stuck:@A\d+ kill/),
    '',
  ]);
  expect(await run('ajskill -F AJSROOT1 -T /stuck', { LANG: 'ja_JP.UTF-8' })).toMatchObject({
    stderr: expect.stringContaining('は強制終了です。実行中のユニットだけを停止できます'),
    exitCode: 20,
  });
});

it('releases the hold of a jobnet before it runs', async () => {
  await start('/held', 'ha=y', ...puppets.jobs('a'));
  expect(await runs.status('/held')).toBe('holding');
  expect(await run('ajsplan -F AJSROOT1 -r /held')).toEqual(SILENT);
  await runs.reaches('/held', 'normal');
});

it('runs a planned jobnet now and waits, with ajsplan -q -w', async () => {
  await define(net('early', 'sd=2036/01/01', ...puppets.jobs('a')));
  await client.call('registrations/enter', { unit: '/early', timing: { kind: 'planned' } });
  expect(await run('ajsplan -q -w /early')).toEqual({
    ...SILENT,
    stderr: expect.stringContaining('A run of /early was added'),
  });
  expect(await runs.status('/early')).toBe('normal');
  expect(await run('ajsplan -j -h /early')).toMatchObject({
    stderr: expect.stringContaining('it has no start condition'),
    exitCode: 20,
  });
});

it('writes temporary changes as a script that a shell replays', async () => {
  const name = '日次#1';
  await define(net(name, 'sd=2036/01/01', 'st=02:00', 'cy=(1,d)', ...puppets.jobs('a b')));
  const enter = () => client.call('registrations/enter', { unit: `/${name}`, timing: { kind: 'planned' } });
  await enter();
  for (const change of [`-p /${name}`, `-b 3 -c 90 -e C60 /${name}`, `-p /${name}/b`])
    expect(await run(`ajsplan ${change}`)).toEqual(SILENT);
  const { stdout: script } = await run(`ajsplanout -c /${name}`);
  expect(script.split('\n')).toEqual([
    `ajsplan -F AJSROOT1 -B 20360101001 -p '/${name}'`,
    `ajsplan -F AJSROOT1 -B 20360102001 -b 3 -c 90 -e C60 '/${name}'`,
    `ajsplan -F AJSROOT1 -B 20360103001 -p '/${name}/b'`,
    '',
  ]);

  await client.call('registrations/leave', { unit: `/${name}` });
  await enter();
  await start('/replay', unit('sh', 'j', `sc="${puppets.script('replay.sh', `#!/bin/sh -e\n${script}`)}"`));
  await runs.reaches('/replay', 'normal');
  expect((await run(`ajsplanout -c /${name}`)).stdout).toBe(script);
  const { run: moved } = await client.call('runs/get', {
    unit: `/${name}`,
    generation: { registrationNumber: '20360105001' },
  });
  expect(moved.scheduledAt).toBe('2036-01-05T03:30:00.000+00:00');
});

it("goes on past a job with ajschgstat, and records the job's late result beside its status", async () => {
  puppets.block('/hung/a');
  puppets.exitWith('/hung/a', 9);
  await start('/hung', 'a>b', ...puppets.jobs('a b'));
  await runs.reaches('/hung/a', 'running');
  expect(await run('ajschgstat -t normal -v abend /hung/a')).toMatchObject({ exitCode: 20 });
  expect(await run('ajschgstat -t normal -v noend /hung/a')).toEqual(SILENT);
  await runs.reaches('/hung', 'normal');

  puppets.unblock('/hung/a');
  await waitFor(async () => (await runs.unit('/hung/a')).attempts[0].endedAt);
  expect(await runs.unit('/hung/a')).toMatchObject({
    status: 'normal',
    code: 0,
    attempts: [{ status: 'abnormal', code: 9 }],
  });
  expect([await runs.status('/hung'), puppets.starts('/hung')]).toEqual(['normal', 'a b']);
});

it('adds a job to a running jobnet between ajssuspend -S and -C', async () => {
  puppets.block('/edited/a');
  await start('/edited', 'a>b', ...puppets.jobs('a b'));
  await runs.reaches('/edited/a', 'running');
  expect((await run('ajssuspend -S /edited')).stderr).toContain(
    'is running: suspending a running jobnet needs -n',
  );
  expect(await run('ajssuspend -S -n /edited')).toEqual(SILENT);
  puppets.unblock('/edited/a');
  await runs.reaches('/edited/a', 'normal');
  await service.succeed('ajsdefine', ['-S', '-d', '/edited'], { input: puppets.job('added') });
  expect(await runs.status('/edited/b')).toBe('term-wait');

  expect(await run('ajssuspend -C -h /edited')).toEqual(SILENT);
  await runs.reaches('/edited/b', 'normal');
  expect(await runs.status('/edited/added')).toBe('holding');
  await client.call('plans/change', { unit: '/edited/added', change: { hold: false } });
  await runs.reaches('/edited', 'normal');
  expect(puppets.starts('/edited')).toBe('a b added');
});

it('books, lists and cancels a release', async () => {
  await define(net('live', ...puppets.jobs('a')) + net('staged', ...puppets.jobs('b')));
  const book = 'ajsrelease -a /live -rid V2 -rcm 税率 -rdy 2036/04/01 -rti 6:00 -ru AJSROOT1:/staged';
  expect(await run(book)).toEqual(SILENT);
  expect((await run('ajsrelease -i /live')).stdout).toMatch(
    /\n\/ +live +V2 +2036\/04\/01 06:00 +Release wait +税率 +\/staged\n\/ +live +AJS_AUTO .* Being applied /,
  );
  expect(await run('ajsrelease -c /live')).toEqual(SILENT);
  expect(await client.call('releases/list', { unit: '/live' })).toEqual({ releases: [] });
});

it('says so when the options select nothing', async () => {
  await define(unit('empty', 'g'));
  expect(await run('ajskill -R /empty')).toMatchObject({
    stderr: expect.stringMatching(/^KAVS9900-W .*\/empty/),
  });
});
