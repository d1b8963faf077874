import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { awaitFile, net, shellJob } from './support/definitions.ts';
import { TestService } from './support/service.ts';
import { waitFor } from './support/wait-for.ts';

let service: TestService;
const inWork = (file: string) => join(service.workDir, file);
const touch = (file: string) => writeFileSync(inWork(file), '');
const job = (name: string, text: string, ...keys: string[]) =>
  shellJob(name, text, `wkp="${service.workDir}"`, ...keys);
const yakan = (...args: string[]) => service.run('yakan', args);

/** A command under way, and what it has printed so far. */
function started(...args: string[]) {
  const child = service.spawn('yakan', args);
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (printed += chunk));
  return { child, printed: (text: string) => waitFor(() => printed.includes(text)) };
}

const BINARY = randomBytes(2_500_000);

beforeAll(async () => {
  service = await TestService.start();
  writeFileSync(inWork('binary'), BINARY);
  const definition = [
    net(
      'done',
      job('talks', 'echo one; echo two; printf three; echo oops >&2'),
      job('binary', 'cat binary'),
      net(
        'inner',
        job('counts', 'seq 1 50000'),
        job('broken', 'true', 'so="/no/such/file"'),
        job('skipped', 'true'),
        'counts>broken>skipped',
      ),
      job('remote', 'true', 'ex="far-away"'),
    ),
    net('pair', job('second', 'echo 2'), job('first', 'printf 1'), 'first>second'),
    net(
      'live',
      job('gate', awaitFile('open')),
      job('slow', `echo early; ${awaitFile('finish')}; echo late; exit 1`, 'wth=0', 'tho=1'),
      job('waits', 'true', 'eun=/late'),
      'gate>slow',
    ),
    net('late', job('j', 'true')),
  ];
  writeFileSync(inWork('all.def'), definition.join(''));
  await service.succeed('ajsdefine', ['all.def']);
  for (const root of ['/done', '/pair']) await service.succeed('ajsentry', ['-n', '-w', root]);
});

afterAll(async () => {
  ['open', 'finish'].forEach(touch);
  await service.stop();
});

describe('yakan logs', () => {
  it('keeps the two streams apart, or prints the one asked for', async () => {
    expect(await yakan('logs', '/done/talks')).toEqual({
      stdout: 'one\ntwo\nthree',
      stderr: 'oops\n',
      exitCode: 0,
    });
    expect(await yakan('logs', '/done/talks:@A100', '--stderr')).toEqual({
      stdout: 'oops\n',
      stderr: '',
      exitCode: 0,
    });
    expect(await yakan('logs', '/done/talks', '--stdout', '--tail', '2', '-f')).toEqual({
      stdout: 'two\nthree',
      stderr: '',
      exitCode: 0,
    });
  });

  it('passes bytes through unchanged, over several pieces', async () => {
    const child = service.spawn('yakan', ['logs', '/done/binary']);
    const chunks: Buffer[] = [];
    child.stdout.on('data', (chunk) => chunks.push(chunk));
    await child;
    expect(Buffer.concat(chunks).equals(BINARY)).toBe(true);
  });

  it("prints a jobnet's jobs under headings, in the order in which they ran", async () => {
    expect((await yakan('logs', '/pair')).stdout).toBe('==> /pair/first <==\n1\n==> /pair/second <==\n2\n');
    expect(await yakan('logs', '/done/inner', '--tail', '1')).toMatchObject({
      stdout: '==> /done/inner/counts <==\n50000\n==> /done/inner/broken <==\n',
      stderr: expect.stringMatching(/^\/done\/inner\/broken: fail: so: cannot write/),
    });
  });

  it.each([
    ['/done/inner/broken', 'fail: so: cannot write the standard output file /no/such/file'],
    ['/done/remote', 'fail: the execution agent "far-away" is not defined'],
    ['/done/inner/skipped', 'unexec: its predecessor /done/inner/broken ended fail'],
  ])('says why %s has no output', async (path, reason) => {
    expect(await yakan('logs', path)).toEqual({
      stdout: '',
      stderr: expect.stringContaining(reason),
      exitCode: 0,
    });
  });

  it.each([
    [['/done/talks', '--attempt', '2'], 'has no attempt 2 in @A100: it has had 1'],
    [['/done:@A999'], 'has no generation @A999'],
    [['/done/*'], 'exactly one'],
    [['/late'], 'is not registered'],
  ])('refuses %j', async (args, message) => {
    expect(await yakan('logs', ...args)).toEqual({
      stdout: '',
      stderr: expect.stringContaining(message),
      exitCode: 1,
    });
  });
});

describe('yakan watch', () => {
  it('gives the result of a run that is over', async () => {
    expect(await yakan('watch', '/done/inner')).toEqual({
      stdout: expect.stringMatching(
        /^\/done\/inner @A100 +abnormal.*\n├─ counts +normal +0.*so: cannot write/s,
      ),
      stderr: '',
      exitCode: 2,
    });
    const { stdout, exitCode } = await yakan('watch', '/pair', '--json');
    expect([exitCode, JSON.parse(stdout)]).toMatchObject([
      0,
      { execId: '@A101', path: '/pair', status: 'normal' },
    ]);
  });

  it('exits 3 when there is nothing to watch', async () => {
    expect(await yakan('watch', '/nothing')).toMatchObject({ stdout: '', exitCode: 3 });
  });

  it('follows a run through a restart of the service, as logs -f does', async () => {
    await service.succeed('ajsentry', ['-n', '/live']);
    const watching = started('watch', '/live');
    const following = started('logs', '-f', '/live/slow');
    await watching.printed('/live/waits  it waits for /late, which is not registered');
    await following.printed('term-wait: it waits for /live/gate to end');
    touch('open');
    await following.printed('early');

    await service.stop();
    await watching.printed('Lost the manager');
    touch('finish');
    await service.succeed('yakan', ['start']);
    await watching.printed('The manager is back');
    await service.succeed('ajsentry', ['-n', '/late']);

    expect(await following.child).toMatchObject({ stdout: 'early\nlate\n', exitCode: 0 });
    expect(await watching.child).toMatchObject({
      stdout: expect.stringContaining('3 jobs: 1 warning, 2 normal'),
      exitCode: 1,
    });
  });
});
