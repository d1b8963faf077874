import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { quoted, shellJob, unit } from './support/definitions.ts';
import { createTestFolder } from './support/folders.ts';
import { TestService } from './support/service.ts';
import { waitFor } from './support/wait-for.ts';

let service: TestService;
const file = (name: string) => join(service.workDir, name);
const linesOf = (name: string) =>
  existsSync(file(name)) ? readFileSync(file(name), 'utf8').trimEnd().split('\n') : [];

beforeAll(async () => {
  // Longer than the path of a socket may be.
  service = await TestService.create({
    env: { YAKAN_HOME: join(createTestFolder(), 'home'.repeat(30)), YAKAN_SCHEDULER_EVENTS: 'none' },
  });
  mkdirSync(service.home, { recursive: true, mode: 0o700 });
  writeFileSync(join(service.home, 'jevlog.conf'), 'FILETYPE=SEQ2\nACTDEF=<Error>111 "ERROR"\n');
  writeFileSync(join(service.home, 'jevlog_start.conf'), `START_OPT=app:-t 1 -r ${file('app.log')}\n`);
  await service.succeed('yakan', ['start']);
});
afterAll(() => service.stop());

const messages = async () =>
  [...(await service.succeed('yakan', ['events'])).matchAll(/(?:ERROR|WARN) \w+/g)].map(
    ([message]) => message,
  );

it('gives one run for each file and one event for each line, across a crash of manager and agent', async () => {
  const watch = unit(
    'arrival',
    'flwj',
    quoted('flwf', file('*.csv')),
    'flwi=10',
    'flco=y',
    'jpoif=?AJS2FILE?:FLFNAME',
  );
  const load = shellJob('load', `basename "?AJS2FILE?" >> ${file('loaded')}`);
  const first = unit('ready', 'lfwj', quoted('lffnm', file('app.log')), 'lftpd="two"', 'lfdft=s2', 'lfsiv=1');
  const definition = `unit=import,,,;{ty=n;rg=10;unit=.CONDITION,,,;{ty=rc;cond=or;${watch}}${load}}unit=wait,,,;{ty=n;${first}}`;
  for (const name of ['a.csv', 'app.log']) writeFileSync(file(name), '');
  await service.succeed('ajsdefine', ['-'], { input: definition });
  await service.succeed('ajsentry', ['-n', '/wait']);
  await waitFor(async () => (await service.succeed('ajsshow', ['-f', '%C', '/wait/ready'])) === 'running\n');
  await service.succeed('ajsentry', ['-n', '-m', 'unlimited', '-k', 'unlimited', '/import']);
  appendFileSync(file('app.log'), 'ERROR one\nfine\n');
  await waitFor(async () => linesOf('loaded').length === 1 && (await messages()).length === 1);

  for (const { role, pid } of (await service.status()).processes)
    if (role !== 'database') process.kill(pid, 'SIGKILL');
  await waitFor(async () => (await service.run('jevlogstat', ['ALL'])).exitCode === 2);
  for (const name of ['b.csv', 'c; $(touch x).csv']) writeFileSync(file(name), '');
  appendFileSync(file('app.log'), 'ERROR two\n');
  renameSync(file('app.log'), file('app.log.1'));
  appendFileSync(file('app.log'), 'ERROR three\n');
  await service.succeed('yakan', ['start']);

  const statuses = async () =>
    (await service.succeed('ajsshow', ['-f', '%C', '-g', 'a', '/import']))
      .trimEnd()
      .split('\n')
      .sort()
      .join();
  await waitFor(async () => (await statuses()) === 'condition-wait,monitoring,normal,normal,normal');
  expect(linesOf('loaded')).toEqual(['a.csv', 'b.csv', 'c; $(touch x).csv']);
  await waitFor(async () => (await messages()).length >= 3);
  expect(await messages()).toEqual(['ERROR one', 'ERROR two', 'ERROR three']);
  await waitFor(async () => (await service.succeed('ajsshow', ['-f', '%C', '/wait'])) === 'normal\n');
});

it('starts, reloads, shows and stops a trap, which keeps its rules when their file is faulty', async () => {
  writeFileSync(file('other.log'), '');
  writeFileSync(file('other.conf'), 'ACTDEF=1 "never"\n');
  const start = ['-f', 'other.conf', '-t', '3600', '-a', 'other', 'other.log'];
  const id = (await service.succeed('jevlogstart', start)).trim();
  expect((await service.run('jevlogstart', start)).exitCode).toBe(4);
  expect(await service.succeed('jevlogstat', [id])).toBe(`${id}:other\n`);

  writeFileSync(file('other.conf'), 'ACTDEF=1 "WARN"\n');
  await service.succeed('jevlogreload', [id]);
  writeFileSync(file('other.conf'), '# faulty\nACTDEF=1 WARN\n');
  expect(await service.run('jevlogreload', [id])).toMatchObject({
    exitCode: 4,
    stderr: expect.stringContaining('other.conf:2: '),
  });

  appendFileSync(file('other.log'), 'WARN four\n');
  await service.succeed('jevlogstop', ['-w', '-a', 'other']);
  await waitFor(async () => (await messages()).includes('WARN four'));
  expect((await service.run('jevlogstat', ['-a', 'other'])).exitCode).toBe(3);
});
