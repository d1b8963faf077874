import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { getPriority, userInfo } from 'node:os';
import { dirname, join } from 'node:path';
import type { Command } from '@yakan/core-model';
import type { ProcessTask } from '@yakan/protocol/agent/protocol.ts';
import { isRunning, job, OWNER, Site, until } from '../../agent.fixture.ts';
import { describeAsRoot, usePrograms } from '../../programs.fixture.ts';
import { currentAccount } from '../account.ts';
import { chooseAccount } from './choose-user.ts';

const programsDir = usePrograms();
const ANN = { ...OWNER, name: 'ann', isServiceOwner: false };
const failure = (words: string) => ({ kind: 'failed', reason: { en: expect.stringContaining(words) } });
const id = (...words: string[]) => execFileSync('id', words, { encoding: 'utf8' });

let site: Site;
beforeEach(async () => {
  site = await Site.open();
});
afterEach(() => site.close());
const map = (text: string) => site.write(site.mappingFile, text, 0o600);

describe('the choice of a user', () => {
  const root = { ...currentAccount({}), name: 'root', uid: 0 };
  const choose = async (account: typeof root, isLocal: boolean, user = OWNER, un?: string) =>
    (await chooseAccount({ account, isLocal, mappingFile: site.mappingFile }, user, un)).name;

  it('gives only the owner a way in without a mapping, and root only at home', async () => {
    const batch = { ...root, name: 'batch', uid: 4321 };
    expect(await choose(root, true)).toBe('root');
    expect(await choose(root, true, OWNER, 'daemon')).toBe('daemon');
    expect(await choose(batch, false)).toBe('batch');
    expect(await choose(batch, false, OWNER, 'batch')).toBe('batch');
    await expect(choose(root, false)).rejects.toThrow('yakan mapping add jp1admin');
    await expect(choose(root, false, OWNER, 'daemon')).rejects.toThrow('no user mapping');
    await expect(choose(batch, true, OWNER, 'daemon')).rejects.toThrow('only root can change user');
    await expect(choose(root, true, ANN)).rejects.toThrow('no user mapping');
    await expect(choose(batch, true, ANN)).rejects.toThrow('no user mapping');
  });

  it('holds everyone to a mapping, the owner too', async () => {
    map('*:manager1:daemon,nobody,1\n');
    expect(await choose(root, true)).toBe('daemon');
    expect(await choose(root, false, ANN, 'nobody')).toBe('nobody');
    await expect(choose(root, true, OWNER, 'root')).rejects.toThrow(/^un: .*not to root/);
    await expect(choose(root, true, ANN, '1')).rejects.toThrow('does not exist');
    await expect(choose(root, true, { ...ANN, host: 'other' })).rejects.toThrow('no user mapping');
  });

  it('reads the file for each job, and starts none while it is faulty', async () => {
    await site.startAgent();
    const outcome = async (user = ANN) => (await site.run(job('true', { user }))).outcome;
    expect(await outcome()).toMatchObject(failure('no user mapping'));
    map(`ann:*:${userInfo().username}\n`);
    expect(await outcome()).toEqual({ kind: 'exited', code: 0 });
    fs.chmodSync(site.mappingFile, 0o620);
    expect(await outcome()).toMatchObject(failure('other users can change it'));
    fs.chmodSync(site.mappingFile, 0o600);
    map('\nbob:daemon\n');
    expect(await outcome(OWNER)).toMatchObject(failure(`${site.mappingFile}:2:`));
  });
});

describeAsRoot('a job of another OS user', () => {
  let open: string;
  let secret: string;
  const at = (name: string) => join(open, name);
  const mapped = (command: Partial<Command> | string, rest: Partial<ProcessTask> = {}) =>
    job(
      { workPath: open, ...(typeof command === 'string' ? { text: command } : command) },
      { user: ANN, ...rest },
    );
  const gate = `while [ ! -e go ] && [ -e "$PWD" ]; do sleep 0.02; done`;

  beforeEach(() => {
    open = fs.mkdtempSync('/tmp/yakan-open-');
    fs.chmodSync(open, 0o777);
    secret = site.write(at('secret'), 'SECRET=1\n', 0o600);
    map('ann:*:daemon,nobody\n');
  });
  afterEach(() => fs.rmSync(open, { recursive: true }));

  it('is that user, with nothing of the agent', async () => {
    await site.startAgent({ programsDir });
    const text =
      'id; echo "$HOME $USER $LOGNAME $SHELL $PWD"; grep CapEff /proc/self/status; ls /proc/self/fd';
    const [, , , , , home] = execFileSync('getent', ['passwd', 'daemon'], { encoding: 'utf8' }).split(':');
    const end = await site.run(mapped({ text, workPath: undefined }));
    // The fourth descriptor is that of `ls` itself.
    expect(end.stdout).toBe(
      `${id('daemon')}${home} daemon daemon /bin/sh ${home}\nCapEff:\t0000000000000000\n0\n1\n2\n3\n`,
    );
    const other = await site.run(mapped('id; echo oops >/dev/stderr; exit 3', { osUser: 'nobody' }));
    expect(other).toMatchObject({ stdout: id('nobody'), stderr: 'oops\n', outcome: { code: 3 } });
  });

  it('reads login scripts as that user, and gets its environment only after the change', async () => {
    await site.startAgent({ programsDir, jobShell: undefined });
    site.write(at('.profile'), 'export FROM_PROFILE=$(id -un)\n');
    const environment = Object.entries({
      HOME: open,
      LD_DEBUG: 'files',
      LD_DEBUG_OUTPUT: at('ld'),
      'a.b': 'c',
    });
    const end = await site.run(
      mapped({
        text: 'echo $FROM_PROFILE',
        environment: environment.map(([name, value]) => ({ name, value })),
      }),
    );
    expect(end.stdout).toMatch(/daemon\n$/);
    const loaded = fs.readdirSync(open).filter((name) => name.startsWith('ld.'));
    expect(loaded).not.toEqual([]);
    expect(loaded.filter((name) => fs.statSync(at(name)).uid === 0)).toEqual([]);
    expect(loaded.map((name) => site.read(at(name))).join()).not.toContain('setpriv');
  });

  it('uses its own files, and leaves no script behind', async () => {
    await site.startAgent({ programsDir });
    const command = {
      text: 'echo $0 >where; echo $V',
      script: site.write(at('rest'), 'cat; touch made\n'),
      environmentFile: site.write(at('ev'), 'V=1\n'),
      stdin: site.write(at('in'), 'input\n'),
      stdout: { path: 'out', append: false },
    };
    const end = await site.run(mapped(command, { judgmentFile: 'made' }));
    expect(end).toMatchObject({ stdout: '1\ninput\n', outcome: { file: { exists: true, updated: true } } });
    expect(fs.statSync(at('out')).uid).toBe(Number(id('-u', 'daemon')));
    await until(() => !fs.existsSync(dirname(site.read(at('where'))!)));
    await until(() => fs.readdirSync(join(site.spoolDir, 'attempts')).length === 0);
    const temporary = { path: '$JP1AJS2_JPQSTDOUTTEMP$', append: false };
    expect((await site.run(mapped({ text: 'echo kept', stdout: temporary }))).stdout).toBe('kept\n');
  });

  it('cannot borrow the rights of the agent through a file that it names', async () => {
    await site.startAgent({ programsDir });
    const path = at('link');
    fs.symlinkSync(secret, path);
    const commands = {
      wkp: { workPath: site.home },
      sc: { script: path },
      ev: { environmentFile: path },
      si: { stdin: path },
      so: { stdout: { path, append: false } },
      se: { stderr: { path: site.path('new'), append: true } },
    };
    for (const [key, command] of Object.entries(commands)) {
      const { outcome } = await site.run(mapped({ text: 'true', ...command }));
      expect(outcome).toMatchObject({ reason: { en: expect.stringMatching(`^${key}: .*EACCES`) } });
    }
    expect([site.read(secret), site.read('new')]).toEqual(['SECRET=1\n', undefined]);

    const hidden = site.write('hidden');
    const judged = await site.run(mapped('true', { judgmentFile: hidden }));
    expect(judged.outcome).toMatchObject({ file: { exists: false } });
    const tested = await site.run({ kind: 'file-test', file: hidden, user: ANN, macros: {} });
    expect(tested.outcome).toMatchObject(failure('EACCES'));

    fs.chmodSync(secret, 0o622);
    const copied = await site.run(mapped({ text: 'echo mine', stdout: { path, append: true } }));
    expect(copied).toMatchObject({
      stdout: '',
      outcome: { reason: { en: expect.stringContaining('EACCES') } },
    });
  });

  it('opens its files with its own rights, though they change after the check', async () => {
    await site.startAgent({ programsDir });
    execFileSync('mkfifo', [at('fifo')]);
    const stdout = { path: 'out', append: true };
    site.manager.assign('a', mapped({ text: 'echo mine', stdin: 'fifo', stdout }));
    await site.manager.started('a');
    fs.rmSync(at('out'));
    fs.symlinkSync(secret, at('out'));
    await fs.promises.writeFile(at('fifo'), '');
    expect((await site.manager.ended('a')).outcome).toMatchObject(failure('could not open'));
    expect(site.read(secret)).toBe('SECRET=1\n');
  });

  it('reaches neither the spool, nor other output, nor its supervisor', async () => {
    await site.startAgent({ programsDir });
    fs.chmodSync(site.root, 0o755);
    const earlier = await site.run(mapped('echo earlier'));
    const tries = [
      `ls ${site.spoolDir}`,
      `cat ${site.outputDir}/${earlier.id}.std`,
      'ls "${0%/*}"',
      'kill -0 $PPID',
      'ls /proc/$PPID/fd',
      ...[3, 4, 5].map((descriptor) => `echo exit 0 >&${descriptor}`),
    ];
    const end = await site.run(mapped(`${tries.map((one) => `(${one}) && echo could`).join('\n')}\nexit 7`));
    expect(end).toMatchObject({ stdout: '', outcome: { kind: 'exited', code: 7 } });
  });

  it('keeps its priority, and is killed with its children', async () => {
    await site.startAgent({ programsDir });
    site.manager.assign('a', mapped(`(${gate}) & echo $! >child; wait`, { priority: 2 }));
    const child = await site.pid(at('child'));
    expect(getPriority(child)).toBe(Math.min(19, getPriority() + 10));
    site.manager.kill('a');
    expect((await site.manager.ended('a')).outcome).toEqual({ kind: 'killed' });
    await until(() => !isRunning(child));
  });

  it('is adopted by the next agent, which goes on copying its output', async () => {
    const first = await site.startAgent({ programsDir });
    const stdout = { path: 'out', append: false };
    site.manager.assign('a', mapped({ text: `echo one; ${gate}; echo two; exit 9`, stdout }));
    await until(() => site.kept('a') === 'one\n');
    await first.stop({ killJobs: false });
    await site.startAgent({ programsDir });
    site.write(at('go'));
    expect((await site.manager.ended('a')).outcome).toEqual({ kind: 'exited', code: 9 });
    expect(site.kept('a')).toBe('one\ntwo\n');
  });
});
