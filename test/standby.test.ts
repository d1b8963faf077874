import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { createClient } from '../packages/service/src/client/client.ts';
import { query } from './support/database.ts';
import { awaitFile, net, shellJob } from './support/definitions.ts';
import { TestService } from './support/service.ts';
import { waitFor } from './support/wait-for.ts';

let a: TestService;
let b: TestService;
let remote: TestService;
let remoteAgent: ReturnType<TestService['spawn']>;

const file = (name: string) => join(a.workDir, name);
const marks = (name: string) =>
  existsSync(file(name)) ? readFileSync(file(name), 'utf8').split('\n').slice(0, -1).sort() : [];
const lineOf = ({ home }: TestService, name: string) => readFileSync(join(home, name), 'utf8').trim();
const managerPid = async (service: TestService) =>
  (await service.status()).processes.find(({ role }) => role === 'manager').pid;
const ended = async (service: TestService, unit: string) =>
  (await service.succeed('ajsshow', ['-f', '%J %R', '-R', unit]))
    .trim()
    .split('\n')
    .map((line) => line.trim());

/** Leaves its name and its home in the file NET.marks, and ends when NET.go appears. */
const held = (netName: string, name: string, rest: string, ...keys: string[]) =>
  shellJob(
    name,
    `echo ${name} $YAKAN_HOME >> ${file(`${netName}.marks`)}; ${awaitFile(file(`${netName}.go`))}; ${rest}`,
    'tho=9',
    ...keys,
  );

/** Signs in at one manager. Gives the HTTP status with which another answers that session. */
async function consoleSession(service: TestService) {
  const post = (at: TestService, path: string, body: object, own: object) =>
    fetch(lineOf(at, 'run/url') + path, {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'sec-fetch-site': 'same-origin', ...own },
      body: JSON.stringify(body),
    });
  const { path } = await createClient(service.env).call('console/link', {});
  const link = path.split(/[#=]/).at(-1);
  const answer = await post(service, '/console/sign-in', { link }, { 'x-yakan-console': '' });
  const [cookie] = answer.headers.get('set-cookie').split(';');
  const session = { cookie, 'x-yakan-console': (await answer.json()).key };
  return async (at: TestService) => (await post(at, '/api/v1/console/tonight', {}, session)).status;
}

beforeAll(async () => {
  a = await TestService.start({ env: { YAKAN_LEASE_SECONDS: '3' } });
  b = await TestService.start({
    env: { YAKAN_LEASE_SECONDS: '60', YAKAN_DATABASE_URL: a.env['YAKAN_DATABASE_URL'] },
  });
  remote = await TestService.create({ embedded: true });
  const input = await b.succeed('yakan', ['agent', 'token', 'far']);
  const urls = `${lineOf(b, 'run/url')},${lineOf(a, 'run/url')}`;
  await remote.succeed('yakan', ['agent', 'join', urls, '--token-stdin'], { input });
  writeFileSync(join(remote.home, 'user-mapping'), `*:*:${userInfo().username}\n`, { mode: 0o600 });
  remoteAgent = remote.spawn('yakan', ['agent']);
});

afterAll(async () => {
  for (const name of ['paused.go', 'killed.go']) writeFileSync(file(name), '');
  remoteAgent?.kill();
  await Promise.all([remoteAgent, a.stop(), b.stop()]);
});

it('shows which manager stands by, and turns requests away there', async () => {
  expect([await a.status(), await b.status()]).toMatchObject([
    { running: true, role: 'active' },
    { running: true, role: 'standby' },
  ]);
  const response = await fetch(`${lineOf(b, 'run/url')}/api/v1/units/list`, { method: 'POST' });
  expect([response.status, await response.json()]).toMatchObject([
    503,
    { role: 'standby', error: { code: 'not-running' } },
  ]);
});

it('replaces a paused manager, which changes nothing when it resumes', async () => {
  const input = net(
    'paused',
    'one>two',
    held('paused', 'one', 'ajsname /paused > /dev/null && exit 3'),
    held('paused', 'two', 'exit 4'),
  );
  await a.succeed('ajsdefine', ['-'], { input });
  const env = {
    YAKAN_URL: `${lineOf(a, 'run/url')},${lineOf(b, 'run/url')}`,
    YAKAN_TOKEN: lineOf(a, 'token'),
  };
  const waiting = remote.run('ajsentry', ['-n', '-w', '/paused'], { env });
  await waitFor(() => marks('paused.marks').length);

  const pid = await managerPid(a);
  process.kill(pid, 'SIGSTOP');
  const late = fetch(`${lineOf(a, 'run/url')}/api/v1/registrations/enter`, {
    method: 'POST',
    headers: { authorization: `Bearer ${env.YAKAN_TOKEN}`, 'content-type': 'application/json' },
    body: JSON.stringify({ unit: '/paused', timing: { kind: 'immediate' } }),
  });
  const sql = (text: string) => query(a.env['YAKAN_DATABASE_URL'], text);
  let owner: unknown;
  try {
    writeFileSync(file('paused.go'), '');
    expect(await waiting).toMatchObject({ exitCode: 0 });
    owner = await sql('select term, epoch from services');
  } finally {
    process.kill(pid, 'SIGCONT');
  }

  expect((await late).status).toBe(503);
  await waitFor(async () => (await a.status()).role === 'standby');
  expect(await sql('select term, epoch from services')).toEqual(owner);
  expect(await sql('select exec_id from runs')).toHaveLength(1);
  expect(await ended(a, '/paused')).toEqual(expect.arrayContaining(['/paused/one 3', '/paused/two 4']));
  expect(marks('paused.marks')).toEqual([`one ${a.home}`, `two ${b.home}`]);
});

it('replaces a killed manager: each job runs once and keeps its exit code, and a session goes on', async () => {
  const jobs = [
    held('killed', 'near', 'exit 5'),
    held('killed', 'far', 'exit 6', 'ex="far"'),
    held('killed', 'last', 'exit 7'),
  ];
  await b.succeed('ajsdefine', ['-'], { input: net('killed', 'near>last', 'far>last', ...jobs) });
  const waiting = b.run('ajsentry', ['-n', '-w', '/killed']);
  await waitFor(() => marks('killed.marks').length === 2);
  const watching = b.spawn('yakan', ['watch', '/killed']);
  await Promise.race([once(watching.stdout, 'data'), once(watching.stderr, 'data')]);
  const statusOfSessionAt = await consoleSession(b);

  process.kill(await managerPid(b), 'SIGKILL');
  writeFileSync(file('killed.go'), '');

  expect([await waiting, await watching]).toMatchObject([{ exitCode: 0 }, { exitCode: 0 }]);
  expect(await ended(b, '/killed')).toEqual(
    expect.arrayContaining(['/killed/near 5', '/killed/far 6', '/killed/last 7']),
  );
  expect(marks('killed.marks')).toEqual([`far ${remote.home}`, `last ${a.home}`, `near ${b.home}`]);
  expect(await statusOfSessionAt(a)).toBe(200);
});
