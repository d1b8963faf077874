import { execFileSync } from 'node:child_process';
import { mkdirSync, statSync, symlinkSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { getPriority, hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import { isRunning, job, Site, until, waitFor } from '../agent.fixture.ts';

let site: Site;
beforeEach(async () => {
  site = await Site.open();
});
afterEach(() => site.close());

const PRINT_ARGUMENTS = `#!/bin/sh\nfor a in "$@"; do printf '[%s]' "$a"; done\n`;
const exited = (code: number) => ({ kind: 'exited', code });
const reason = (...parts: string[]) => {
  const naming = expect.stringMatching(new RegExp(parts.join('.*')));
  return { en: naming, ja: expect.stringContaining(parts[0] ?? '') };
};

describe('a UNIX job', () => {
  beforeEach(() => site.startAgent({ variables: { DATA: site.home, WORD: 'two words' } }));

  it('runs command text, keeping its code and both streams', async () => {
    const end = await site.run(job('echo 夜間; echo oops >&2; exit 4'));
    expect(end).toMatchObject({ outcome: exited(4), stdout: '夜間\n', stderr: 'oops\n' });
    expect(end.endedAt).toBeGreaterThanOrEqual(end.startedAt!);
  });

  it('ends 0 with nothing to run', async () => {
    expect((await site.run(job({}))).outcome).toEqual(exited(0));
  });

  it('gives 128 and the signal for a job that dies of one', async () => {
    expect((await site.run(job('kill -KILL $$'))).outcome).toEqual(exited(137));
    expect((await site.run(job('kill -TERM 0'))).outcome).toEqual(exited(143));
  });

  it('has the shell split the parameters of a script', async () => {
    const script = site.write('my script', PRINT_ARGUMENTS, 0o755);
    const end = await site.run(
      job({ script, parameters: `a "b c" $HOME "$WORD$" '$UNKNOWN$' && echo done` }),
    );
    expect(end.stdout).toBe(`[a][b c][${site.home}][two words][$UNKNOWN$]done\n`);
  });

  it('looks for a relative script in the work path, then on PATH', async () => {
    site.write('uname', 'echo near', 0o755);
    expect((await site.run(job({ script: 'uname' }))).stdout).toBe('near\n');
    expect((await site.run(job({ script: 'basename', parameters: '/a/far' }))).stdout).toBe('far\n');
  });

  it('joins command text and script into one script that gets the parameters', async () => {
    site.write('part.sh', '#!/bin/bash\necho "$greeting $1 ${BASH_VERSION:+bash}"');
    const end = await site.run(job({ text: 'greeting=hello', script: 'part.sh', parameters: 'world' }));
    expect(end.stdout).toBe('hello world bash\n');
  });

  it('obeys a #! line in command text', async () => {
    expect((await site.run(job('#!/bin/sh -e\nfalse\necho reached'))).outcome).toEqual(exited(1));
    expect((await site.run(job(`#!${process.execPath}\nconsole.log(6 * 7)`))).stdout).toBe('42\n');
  });

  it('exits as a shell does for a script that is missing or not executable, naming it', async () => {
    site.write('plain.sh', 'echo no');
    for (const [script, code] of [
      ['/no/such.sh', 127],
      ['nowhere', 127],
      ['plain.sh', 126],
    ] as const) {
      const { outcome } = await site.run(job({ script }));
      expect(outcome).toEqual({ ...exited(code), reason: reason('sc', script) });
    }
    expect((await site.run(job('exit 127'))).outcome).toEqual(exited(127));
  });

  it('works in wkp, or else the home, and finds relative files there', async () => {
    mkdirSync(site.path('work'));
    site.write('work/in', 'input\n');
    expect((await site.run(job('pwd; cat'))).stdout).toBe(`${site.home}\n`);
    const stdout = { path: 'out', append: false };
    await site.run(job({ text: 'pwd; cat', workPath: '$DATA$/work', stdin: 'in', stdout }));
    expect(site.read('work/out')).toBe(`${site.home}/work\ninput\n`);
  });

  it('ranks env over ev over the variables of the manager', async () => {
    site.write('vars', '\uFEFFA=ev\r\n\r\n# note\r\nB=ev\r\nRAW= "$A" =\r\n');
    const environment = [{ name: 'B', value: "it's\nenv" }];
    const text = 'printf "%s|" "$A" "$B" "$C" "$RAW" "$JP1JobName" "$JP1UNCName" "$JP1Priority"';
    const variables = { A: 'manager', B: 'manager', C: 'manager', AJSJOBNAME: '/net/集計' };
    const end = await site.run(job({ text, environmentFile: 'vars', environment }, { variables }));
    expect(end.stdout).toBe(`ev|it's\nenv|manager| "$A" =|集計|${hostname()}|3|`);
  });

  it('leaves nothing of one job to the next', async () => {
    site.manager.limit(1);
    await site.run(job({ text: 'umask 0', workPath: '/', environment: [{ name: 'LEFT', value: 'x' }] }));
    expect((await site.run(job('echo "${LEFT-unset}" "$PWD"'))).stdout).toBe(`unset ${site.home}\n`);
  });

  it('starts in its own group, with default signals and only three descriptors', async () => {
    const status = await site.run(
      job({ script: 'grep', parameters: '-E "^Sig(Ign|Blk)" /proc/self/status' }),
    );
    expect(status.stdout).toMatch(/^SigBlk:\s0+\nSigIgn:\s0+\n$/);
    const descriptors = await site.run(job({ script: 'ls', parameters: '/proc/self/fd' }));
    expect(descriptors.stdout).toBe('0\n1\n2\n3\n'); // The last is the one that ls reads with.
    const [pid, group] = (await site.run(job('cut -d" " -f1,5 /proc/$$/stat'))).stdout.trim().split(' ');
    expect(group).toBe(pid);
  });

  it('has a session of its own, and finds nothing of its launch in its shell', async () => {
    const look = `cut -d" " -f1,6 /proc/$$/stat; trap; set | grep ^yakan_; command -v yakan_note; echo "$# \${LC_ALL-unset}"`;
    expect((await site.run(job(look))).stdout).toMatch(/^(\d+) \1\n0 unset\n$/);
    const environment = [{ name: 'LC_ALL', value: 'POSIX' }];
    expect((await site.run(job({ text: 'printenv LC_ALL', environment }))).stdout).toBe('POSIX\n');
  });

  it.each([{ text: 'if then' }, { script: 'true', parameters: '(' }])(
    'keeps what its shell says of a mistake in %j',
    async (command) => {
      expect(await site.run(job(command))).toMatchObject({
        outcome: exited(2),
        stderr: expect.stringMatching(/syntax error/i),
      });
    },
  );

  it('takes its nice value from its priority, never failing for want of privilege', async () => {
    const nice = async (priority: 1 | 2 | 3 | 5) =>
      Number((await site.run(job('nice', { priority }))).stdout);
    expect(await nice(1)).toBe(Math.min(19, getPriority() + 20));
    expect(await nice(2)).toBe(Math.min(19, getPriority() + 10));
    expect(await nice(3)).toBe(getPriority());
    expect([getPriority(), Math.max(-20, getPriority() - 20)]).toContain(await nice(5));
  });

  it('ends though it leaves a daemon behind', async () => {
    const end = await site.run(job(`(${waitFor('never')}) & echo $! >daemon`));
    expect(end.outcome).toEqual(exited(0));
    expect(isRunning(await site.pid('daemon'))).toBe(true);
  });

  it.each([
    [{ workPath: 'relative' }, ['wkp', 'relative', 'full path']],
    [{ workPath: '/no/such' }, ['wkp', '/no/such', 'ENOENT']],
    [{ workPath: '/bin/sh' }, ['wkp', '/bin/sh', 'ENOTDIR']],
    [{ environmentFile: 'absent' }, ['ev', 'absent', 'ENOENT']],
    [{ environmentFile: 'bad.env' }, ['ev', 'bad.env', 'line 2']],
    [{ environmentFile: '/dev/zero' }, ['ev', '/dev/zero', 'regular file']],
    [{ stdin: 'absent' }, ['si', 'absent', 'ENOENT']],
    [{ stdin: '/' }, ['si', '/', 'EISDIR']],
    [{ stderr: { path: 'no/such', append: false } }, ['se', 'no/such', 'ENOENT']],
    [{ stderr: { path: '/', append: true } }, ['se', '/', 'EISDIR']],
    [{ script: '/no/such.sh' }, ['sc', '/no/such.sh', 'ENOENT']],
    [{ environment: [{ name: 'A', value: 'a\0b' }] }, ['NUL']],
  ])('fails on %j before it touches its output file', async (fields, named) => {
    site.write('bad.env', 'A=1\nexport B=2\n');
    const stdout = { path: site.write('out', 'last night'), append: false };
    const end = await site.run(job({ text: 'touch "$HOME/ran"', stdout, ...fields }));
    expect(end.outcome).toEqual({ kind: 'failed', reason: reason(...named) });
    expect([site.read('out'), site.read('ran'), end.startedAt]).toEqual(['last night', undefined, undefined]);
  });

  it('refuses an ev file with bytes that are no text', async () => {
    const environmentFile = site.write('ev', Buffer.from('A=1\nB=\xff\xff\n', 'latin1'));
    const { outcome } = await site.run(job({ text: 'true', environmentFile }));
    expect(outcome).toEqual({ kind: 'failed', reason: reason('ev', 'line 2') });
  });

  it('runs only as a user that exists', async () => {
    expect((await site.run(job('true', { osUser: userInfo().username }))).outcome).toEqual(exited(0));
    const { outcome } = await site.run(job('true', { osUser: 'someone-else' }));
    expect(outcome).toEqual({ kind: 'failed', reason: reason('un', 'someone-else') });
  });

  it('takes macro values as plain text in paths and env, and as data in te and prm', async () => {
    const value = `a'b "$(touch ran)" $DATA$`;
    const command = {
      text: `printf '%s\\n' '?AJS2V?' "$1" "$E" '?AJS2UNDEFINED?'`,
      parameters: '"?AJS2V?"',
      environment: [{ name: 'E', value: '<?AJS2V?>' }],
      stdout: { path: '?AJS2V?.log', append: false },
    };
    await site.run(job(command, { macros: { AJS2V: value } }));
    expect(site.read(`${value}.log`)).toBe(`${value}\n${value}\n<${value}>\n?AJS2UNDEFINED?\n`);
    expect(site.read('ran')).toBeUndefined();
  });

  it('fails where a macro value cannot be made safe', async () => {
    const text = `#!${process.execPath}\nconsole.log('?AJS2V?')`;
    expect((await site.run(job(text, { macros: { AJS2V: '/data/売上.csv' } }))).stdout).toBe(
      '/data/売上.csv\n',
    );
    const { outcome } = await site.run(job(text, { macros: { AJS2V: "'+1+'" } }));
    expect(outcome).toEqual({ kind: 'failed', reason: reason('te', 'AJS2V', 'interpreter') });
  });

  it.each([
    ['absent', 'true', { exists: false, updated: false }],
    ['absent', 'echo new >absent', { exists: true, updated: true }],
    ['present', 'true', { exists: true, updated: false }],
    ['present', 'touch -d 2001-01-01 present', { exists: true, updated: true }],
    ['present', 'rm present', { exists: false, updated: false }],
  ])('reports the judgment file %s after "%s"', async (judgmentFile, text, file) => {
    site.write('present');
    expect((await site.run(job(text, { judgmentFile }))).outcome).toEqual({ ...exited(0), file });
  });
});

describe('output', () => {
  beforeEach(() => site.startAgent());
  const fresh = (path: string) => ({ path, append: false });

  it("replaces or extends the user's file, and keeps this attempt's part", async () => {
    site.write('out', 'old and long\n');
    site.write('err', 'old\n');
    const stderr = { path: 'err', append: true };
    const end = await site.run(job({ text: 'echo o; echo e >&2', stdout: fresh('out'), stderr }));
    expect([site.read('out'), site.read('err'), end.stdout, end.stderr]).toEqual([
      'o\n',
      'old\ne\n',
      'o\n',
      'e\n',
    ]);
  });

  it('interleaves two streams in one file, by whatever names', async () => {
    symlinkSync(site.write('log', 'old\n'), site.path('alias'));
    const stderr = { path: 'alias', append: true };
    const end = await site.run(job({ text: 'echo 1; echo 2 >&2; echo 3', stdout: fresh('log'), stderr }));
    expect([site.read('log'), end.stdout, end.stderr]).toEqual(Array(3).fill('1\n2\n3\n'));
  });

  it('can be read while the job runs', async () => {
    site.manager.assign('a', job({ text: `echo o; echo e >&2; ${waitFor('go')}`, stdout: fresh('out') }));
    await until(() => site.kept('a') === 'o\n' && site.kept('a', 'stderr') === 'e\n');
    expect(site.manager.ends('a')).toEqual([]);
  });

  it('is kept whole when it is large and the job moves the file away', async () => {
    const end = await site.run(
      job({ text: 'head -c 3000000 /dev/zero; mv out moved', stdout: fresh('out') }),
    );
    expect(end.stdout).toHaveLength(3_000_000);
  });

  it('goes to the kept output for the temporary file variable, and for /dev/stdout', async () => {
    const stdout = fresh('$JP1AJS2_JPQSTDOUTTEMP$');
    const end = await site.run(job({ text: 'echo 1; echo 2 >&2', stdout, stderr: fresh('/dev/stdout') }));
    expect(end.stdout).toBe('1\n2\n');
  });

  it('goes to devices and FIFOs without being kept', async () => {
    execFileSync('mkfifo', [site.path('pipe')]);
    const ending = site.run(
      job({ text: 'echo o; echo e >&2', stdout: fresh('pipe'), stderr: fresh('/dev/null') }),
    );
    expect(await readFile(site.path('pipe'), 'utf8')).toBe('o\n');
    expect(await ending).toMatchObject({ outcome: exited(0), stdout: '', stderr: '' });
  });

  it("is private, while the job's files take the umask of the agent", async () => {
    const { id } = await site.run(job({ text: 'touch made', stdout: fresh('out') }));
    const mode = (path: string) => statSync(path).mode & 0o777;
    const kept = [`${id}.std`, `${id}.err`].map((name) => join(site.outputDir, name));
    expect([site.spoolDir, site.outputDir, ...kept].map(mode)).toEqual([0o700, 0o700, 0o600, 0o600]);
    const usual = mode(site.write('usual', '', 0o666));
    expect([mode(site.path('made')), mode(site.path('out'))]).toEqual([usual, usual]);
  });
});

describe('a PC job', () => {
  beforeEach(() => site.startAgent());

  it('runs its executable with no shell', async () => {
    site.write('tool', PRINT_ARGUMENTS, 0o755);
    const end = await site.run(
      job({ script: 'tool', parameters: `"a b" $HOME;* 'c >d` }, { platform: 'pc' }),
    );
    expect(end.stdout).toBe("[a b][$HOME;*]['c][>d]");
  });

  it('gets variables whose names a shell would drop', async () => {
    const environment = [
      { name: 'app.mode', value: 'night' },
      { name: 'OPTIND', value: 'x' },
    ];
    const command = { script: 'printenv', parameters: 'app.mode OPTIND', environment };
    expect((await site.run(job(command, { platform: 'pc' }))).stdout).toBe('night\nx\n');
  });

  it.each([
    ['C:\\batch\\run.exe', 'PATH'],
    ['/no/such', 'ENOENT'],
    ['data', 'EACCES'],
    ['run.bat', '#! line'],
  ])('fails on %s', async (script, cause) => {
    site.write('data');
    site.write('run.bat', '@echo off\r\n', 0o755);
    const { outcome } = await site.run(job({ script }, { platform: 'pc' }));
    expect(outcome).toEqual({ kind: 'failed', reason: reason('sc', cause) });
  });
});

describe("the agent's settings", () => {
  it("keep the service's secrets from jobs", async () => {
    const secrets = { YAKAN_TOKEN: 'secret', YAKAN_DATABASE_URL: 'secret', YAKAN_HOME: '/shown' };
    await site.startAgent({ environment: { ...site.settings.environment, ...secrets } });
    const { stdout } = await site.run(job('env; cat /proc/$PPID/environ'));
    expect(stdout).toContain('YAKAN_HOME=/shown');
    expect(stdout).not.toContain('secret');
  });

  it('read the profile only without a job shell, and return to the work path after it', async () => {
    mkdirSync(site.path('bin'));
    site.write('bin/tool', 'echo "$FROM_PROFILE $1 $PWD"', 0o755);
    site.write('.profile', 'export FROM_PROFILE=yes PATH="$HOME/bin:$PATH"; cd /');
    const task = job({ script: 'tool', parameters: '"?AJS2V?"' }, { macros: { AJS2V: 'a; b' } });
    const plain = await site.startAgent();
    expect((await site.run(task)).outcome).toMatchObject(exited(127));
    await plain.stop({ killJobs: true });
    await site.startAgent({ jobShell: undefined });
    const end = await site.run(task);
    expect(end.outcome).toEqual(exited(0));
    expect(end.stdout).toContain(`yes a; b ${site.home}\n`);
  });
});
