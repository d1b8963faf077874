import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RunSummary } from '../packages/scheduler/src/index.ts';
import { birthMark } from '../packages/system/src/processes/process-identity.ts';
import { runCommand, spawnCommand } from './support/commands.ts';
import { awaitFile, net, quoted, shellJob, unit } from './support/definitions.ts';
import { createTestFolder } from './support/folders.ts';
import { waitFor } from './support/wait-for.ts';

/** A folder that is the jobs' home, with a temporary folder of its own so that leftovers show. */
function workplace() {
  const dir = createTestFolder();
  const tmp = join(dir, 'tmp');
  mkdirSync(tmp);
  const options = (input = '') => ({
    cwd: dir,
    input,
    env: { HOME: dir, TMPDIR: tmp, INHERITED: 'from the caller' },
  });
  const read = (file: string) => readFileSync(join(dir, file), 'utf8');
  return {
    dir,
    read,
    write: (file: string, text: string) => writeFileSync(join(dir, file), text, { mode: 0o755 }),
    pid: (file: string) => waitFor(() => existsSync(join(dir, file)) && parseInt(read(file))),
    run: (args: string[], definition?: string) => runCommand('yakan', ['run', ...args], options(definition)),
    spawn: (args: string[], definition: string) =>
      spawnCommand('yakan', ['run', ...args], options(definition)),
    leftovers: () => readdirSync(tmp),
  };
}

const statusesOf = ({ units }: RunSummary) =>
  Object.fromEntries(units.map(({ path, status, code }) => [path.split('/').at(-1), `${status} ${code}`]));

describe('one run of many jobs', () => {
  const here = workplace();
  const VALUE = `a'b"; touch pwned; $(touch pwned) \`touch pwned\``;
  const inEveryQuoting = (macro: string) =>
    `printf '<%s>' ?${macro}?; echo\necho "?${macro}?"\necho '?${macro}?'\ncat <<END\n?${macro}?\nEND`;
  let result: Awaited<ReturnType<typeof here.run>>;
  let run: RunSummary;
  const find = (name: string) => run.units.find(({ path }) => path.endsWith(`/${name}`))!;

  beforeAll(async () => {
    mkdirSync(join(here.dir, 'work'));
    here.write('work/in.txt', 'input\n');
    here.write('work/added.txt', 'before\n');
    here.write('work/vars', 'FROM_FILE=file\n');
    here.write('args.sh', '#!/bin/sh\nprintf "<%s>" "$@"\n');
    here.write('old', '');
    here.write('value', `value=${VALUE}\n`);
    const definition = net(
      'all',
      net(
        'flow',
        shellJob('first', 'echo first >> order'),
        shellJob('left', `touch left; ${awaitFile('right')}; echo branch >> order`),
        shellJob('right', `touch right; ${awaitFile('left')}; echo branch >> order`),
        net('inner', shellJob('deep', 'echo deep >> order; exit 3', 'wth=0', 'tho=5')),
        shellJob('last', 'echo last >> order'),
        'first>left>inner>last',
        'first>right>inner',
      ),
      net(
        'branches',
        shellJob('breaks', 'seq 1 30 >&2; touch broke; exit 9'),
        shellJob('blocked', 'touch blocked'),
        unit('recovers', 'rj', quoted('te', 'echo "$AJSPRE_ST $AJSPRE_RC" > recovered')),
        shellJob('beside', awaitFile('recovered')),
        shellJob('after-beside', 'true'),
        'breaks>blocked',
        'breaks>recovers',
        'beside>after-beside',
      ),
      shellJob('nm', 'exit 7', 'jd=nm'),
      shellJob('ab', 'true', 'jd=ab'),
      shellJob('at-wth', 'exit 2', 'jd=cod', 'wth=2', 'tho=4'),
      shellJob('at-tho', 'exit 4', 'jd=cod', 'wth=2', 'tho=4'),
      shellJob('over-tho', 'exit 5', 'jd=cod', 'wth=2', 'tho=4'),
      shellJob('exf-there', 'touch made', 'jd=exf', 'jdf="made"'),
      shellJob('exf-absent', 'true', 'jd=exf', 'jdf="never"'),
      shellJob('mdf-changed', 'echo x >> changed', 'jd=mdf', 'jdf="changed"'),
      shellJob('mdf-same', 'true', 'jd=mdf', 'jdf="old"'),
      shellJob(
        'files',
        'cat; echo "$1 $FROM_FILE $FROM_ENV $INHERITED"; echo error >&2',
        quoted('wkp', join(here.dir, 'work')),
        ...[
          'prm="one"',
          'ev="vars"',
          'env="FROM_ENV=env"',
          'si="in.txt"',
          'so="out.txt"',
          'se="added.txt"',
          'sea=add',
        ],
      ),
      shellJob(
        'variables',
        'echo "$AJSENV $AJSNETNAME $AJSJOBNAME $AJSEXECID $AJSEXDATE $AJS_AJSCONF"',
        'so="variables"',
      ),
      shellJob('daemon', 'sleep 300 & echo $! > daemon.pid'),
      unit('pc', 'pj', quoted('sc', join(here.dir, 'args.sh')), quoted('prm', '"a b" $HOME;c'), 'so="pc"'),
      unit('power', 'pwlj'),
      shellJob('elsewhere', 'touch ran-here', 'ex="far-away"'),
      unit('no-script', 'j', 'sc="/no/such/script.sh"'),
      shellJob('no-folder', 'true', 'wkp="/no/such/folder"'),
      shellJob('no-output', 'true', 'so="/no/such/out.txt"'),
      shellJob('given', inEveryQuoting('AJS2GIVEN'), 'so="given"'),
      shellJob('source', 'cat value'),
      unit(
        'pass',
        'cpj',
        'cty="AJSVAR"',
        'sc="$JP1AJS2_JPOEXEPATH$/jpqpinfoset"',
        'prm="-o PASSED"',
        'env="AJS2SO_RE_PASSED=value=(.*)"',
      ),
      shellJob('passed', inEveryQuoting('AJS2PASSED'), 'so="passed"'),
      'source>pass>passed',
    );
    result = await here.run(['-', '--json', '--macro', `AJS2GIVEN=${VALUE}`], definition);
    run = JSON.parse(result.stdout);
  });

  afterAll(async () => {
    const daemon = await here.pid('daemon.pid');
    if (birthMark(daemon)) process.kill(daemon);
  });

  it('prints the run alone as JSON, exits 2 and removes its home', () => {
    const instant = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}\+00:00$/);
    const times = { startedAt: instant, endedAt: instant };
    expect(run).toMatchObject({ execId: '@A100', path: '/all', status: 'abnormal', ...times });
    expect(find('deep')).toMatchObject({
      path: '/all/flow/inner/deep',
      type: 'j',
      status: 'warning',
      code: 3,
      ...times,
    });
    expect(find('blocked')).toMatchObject({ code: null, startedAt: null, endedAt: null });
    expect(result.exitCode).toBe(2);
    expect(here.leftovers()).toEqual([]);
  });

  it('follows sequence, fan-out, join and nesting', () => {
    expect(here.read('order')).toBe('first\nbranch\nbranch\ndeep\nlast\n');
    expect(statusesOf(run)).toMatchObject({ flow: 'warning null', inner: 'warning null', last: 'normal 0' });
  });

  it('stops only the branch that failed, and runs its recovery', () => {
    expect(statusesOf(run)).toMatchObject({
      breaks: 'abnormal 9',
      blocked: 'unexec null',
      'after-beside': 'normal 0',
    });
    expect(existsSync(join(here.dir, 'blocked'))).toBe(false);
    expect(here.read('recovered')).toBe('a 9\n');
  });

  it('judges ends by every jd', () => {
    expect(statusesOf(run)).toMatchObject({
      nm: 'normal 7',
      ab: 'abnormal 0',
      'at-wth': 'normal 2',
      'at-tho': 'warning 4',
      'over-tho': 'abnormal 5',
      'exf-there': 'normal 0',
      'exf-absent': 'abnormal 0',
      'mdf-changed': 'normal 0',
      'mdf-same': 'abnormal 0',
    });
  });

  it('gives jobs their files and variables', () => {
    expect(here.read('work/out.txt')).toBe('input\none file env from the caller\n');
    expect(here.read('work/added.txt')).toBe('before\nerror\n');
    const date = run.executionDate.replaceAll('-', '/');
    expect(here.read('variables')).toBe(`YES /all /all/variables @A100 ${date} AJSROOT1\n`);
  });

  it('ends a job that leaves a daemon behind', () => {
    expect(find('daemon').status).toBe('normal');
  });

  it('runs a PC job without a shell', () => {
    expect(here.read('pc')).toBe('<a b><$HOME;c>');
  });

  it.each([
    ['power', 'fail', 'type pwlj'],
    ['elsewhere', 'fail', '"far-away" is not defined'],
    ['no-script', 'abnormal', '/no/such/script.sh'],
    ['no-folder', 'fail', '/no/such/folder'],
    ['no-output', 'fail', '/no/such/out.txt'],
  ])('names the cause for %s', (name, status, cause) => {
    expect(find(name)).toMatchObject({ status, reason: { en: expect.stringContaining(cause) } });
    expect(result.stderr).toContain(`\n  ${find(name).reason!.en}\n`);
  });

  it('never runs the job of an unknown agent here', () => {
    expect(existsSync(join(here.dir, 'ran-here'))).toBe(false);
  });

  it("shows the end of a failed job's standard error", () => {
    const lines = ['...', 21, 22, 23, 24, 25, 26, 27, 28, 29, 30].map((line) => `  | ${line}\n`);
    expect(result.stderr).toContain(`/all/branches/breaks: abnormal, code 9\n${lines.join('')}`);
  });

  it.each(['given', 'passed'])('keeps a %s macro value as data in every quoting', (file) => {
    const words = VALUE.split(' ').map((word) => `<${word}>`);
    expect(here.read(file)).toBe(`${[words.join(''), VALUE, VALUE, VALUE].join('\n')}\n`);
    expect(existsSync(join(here.dir, 'pwned'))).toBe(false);
  });
});

describe('yakan run', () => {
  it.each([
    [5, []],
    [2, ['--max-jobs', '2']],
  ])('runs %d jobs at once given %j, and exits 0', async (limit, args) => {
    const here = workplace();
    const meet = `touch in.$$; [ $(ls in.* | wc -l) -lt ${limit} ] || touch full; ${awaitFile('full')}`;
    const jobs = Array.from({ length: 12 }, (_, index) => shellJob(`j${index}`, meet));
    const definition = net('other', shellJob('no', 'exit 1')) + net('wide', ...jobs);
    const { stdout, exitCode } = await here.run(['-', '--unit', '/wide', '--json', ...args], definition);

    const { units } = JSON.parse(stdout) as RunSummary;
    const atOnce = units.map(
      ({ startedAt: at }) => units.filter((each) => each.startedAt! <= at! && at! < each.endedAt!).length,
    );
    expect([exitCode, Math.max(...atOnce)]).toEqual([0, limit]);
  });

  it.each([
    [['-'], net('a') + net('b'), 'Name one with --unit: /a, /b'],
    [['-', '--unit', '/a/x'], net('a', shellJob('x', 'true')), '/a/x is not a root jobnet'],
    [['-'], unit('g', 'g'), 'no jobnet to run'],
    [['-', '--json'], 'unit=a,,,;{ty=n;cy=never;}', 'bad-cycle'],
    [['missing.def'], '', 'Cannot read missing.def'],
    [['-', '--max-jobs', '0'], net('a'), '--max-jobs takes a whole number from 1'],
    [['-', '--macro', 'DATE=1'], net('a'), '--macro takes AJS2NAME=VALUE'],
    [['-', '--encoding', 'ebcdic'], net('a'), 'ebcdic'],
  ])('exits 3 with nothing on standard output for %j', async (args, definition, message) => {
    const result = await workplace().run(args, definition);
    expect(result).toEqual({ exitCode: 3, stdout: '', stderr: expect.stringContaining(message) });
  });

  it('gives up a run that can only wait, once the rest is done', async () => {
    const here = workplace();
    const definition = [
      net(
        'stuck',
        shellJob('held', 'true', 'ha=y'),
        shellJob('waits', 'true', 'eun=/absent'),
        unit('connects', 'nc', 'ncr=/target'),
        shellJob('starts', 'ajsentry -n /helper'),
        shellJob('helped', 'true', 'eun=/helper'),
        'starts>helped',
      ),
      net('absent', shellJob('j', 'true')),
      net('target', 'ncl=y', 'ncn=/stuck/connects', shellJob('j', 'true')),
      net('helper', shellJob('j', 'sleep 1')),
    ];
    const { stdout, stderr, exitCode } = await here.run(['-', '--unit', '/stuck'], definition.join(''));
    expect(stdout).toMatch(/helped +normal/);
    expect(stderr).toContain('\n  /stuck/held: its definition holds it (ha=y)\n');
    expect(stderr).toContain('\n  /stuck/waits: it waits for /absent, which is not registered\n');
    expect(stderr).toContain('\n  /stuck/connects: it waits for its target to get a run');
    expect([exitCode, here.leftovers()]).toEqual([3, []]);
  });

  const stubborn = net(
    'long',
    shellJob('sleeps', `sh -c 'trap "" INT TERM; echo $$ > child.pid; ${awaitFile('never')}'`),
    shellJob('next', 'true'),
    shellJob('queued', 'true'),
    'sleeps>next',
  );

  it.each(['SIGINT', 'SIGTERM'] as const)(
    'kills the jobs on %s, prints the result and leaves nothing',
    async (signal) => {
      const here = workplace();
      const running = here.spawn(['-', '--json', '--max-jobs', '1'], stubborn);
      const child = await here.pid('child.pid');
      const database = await here.pid(`tmp/${here.leftovers()[0]}/database/data/postmaster.pid`);
      running.kill(signal);
      const { stdout, stderr, exitCode } = await running;

      const run = JSON.parse(stdout);
      expect([exitCode, run.status, statusesOf(run)]).toEqual([
        2,
        'kill',
        { sleeps: 'kill -1', next: 'unexec null', queued: 'kill -1' },
      ]);
      expect(stderr.match(/^\/long.*: kill/gm)).toEqual(['/long/sleeps: kill']);
      expect(here.leftovers()).toEqual([]);
      await waitFor(() => !birthMark(child) && !birthMark(database));
    },
  );

  it('still leaves nothing after a second signal', async () => {
    const here = workplace();
    const running = here.spawn(['-'], stubborn);
    const child = await here.pid('child.pid');
    // Stopped meanwhile, so that it cannot finish between the two.
    for (const signal of ['SIGSTOP', 'SIGINT', 'SIGTERM', 'SIGCONT'] as const) running.kill(signal);
    const { stderr, exitCode } = await running;
    expect([exitCode, here.leftovers()]).toEqual([3, []]);
    expect(stderr).toMatch(/error: Interrupted\.\n$/);
    await waitFor(() => !birthMark(child));
  });
});

describe('the examples', () => {
  function copied() {
    const here = workplace();
    cpSync(new URL('../examples', import.meta.url), here.dir, { recursive: true });
    return { ...here, nightly: ['nightly/sales.def', '--macro', `AJS2DIR=${here.dir}/nightly`] };
  }

  it('pass the check without a warning', async () => {
    const { stdout } = await runCommand('yakan', ['check', '--json', 'hello.def', 'nightly/sales.def'], {
      cwd: copied().dir,
    });
    expect(JSON.parse(stdout)).toEqual({ units: 17, relations: 13, diagnostics: [] });
  });

  it('say hello', async () => {
    const { stdout, exitCode } = await copied().run(['hello.def', '--logs']);
    expect(stdout).toMatch(/^==> \/hello\/greet <==\nHello from \/hello\/greet\n.*\n2 jobs: 2 normal\n$/s);
    expect(exitCode).toBe(0);
  });

  it('make the morning report, with a warning for the bad rows', async () => {
    const here = copied();
    const { stdout, stderr, exitCode } = await here.run(here.nightly);
    expect(exitCode).toBe(1);
    expect(stdout).toMatch(/^│ {2}├─ 大阪店 +warning +4 +[\d.]+s$/m);
    expect(stdout).toContain('  | in/osaka.csv:5: 数量か単価が数値ではありません');
    expect(stderr).toMatch(/^\d\d:\d\d:\d\d +warning +\/販売管理\/日次売上\/売上取込\/大阪店 +code 4/m);
    expect(here.read('nightly/out/report.txt')).toContain('  149650 円  合計\n\n除外した 2 件');
  });

  it('raise the alert when a file has not arrived', async () => {
    const here = copied();
    rmSync(join(here.dir, 'nightly/in/fukuoka.csv'));
    expect((await here.run(here.nightly)).exitCode).toBe(2);
    expect(readdirSync(join(here.dir, 'nightly/out'))).toEqual(['alert.txt', 'work']);
  });
});
