import { readdirSync, truncateSync, appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DAY_MS, encodeText, MINUTE_MS } from '@yakan/core-model';
import { shellJob, withElements } from '../../../../test/support/definitions.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { TestManager } from '../manager.fixture.ts';

let manager: TestManager;

const chain = (name: string, command: string, { group = '', net = '', job = '' } = {}) =>
  withElements(`${name},,,${group}`, 'n', net, 'a>b', shellJob('a', command, job), shellJob('b', 'true'));

async function runToEnd(unit: string) {
  const execId = await manager.enter(unit);
  await waitFor(async () => (await manager.call('console/run', { execId })).endedAt);
  return execId;
}

function post(path: string, body: object, headers: Record<string, string> = {}) {
  return fetch(`${manager.url}${path}`, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      origin: manager.url ?? '',
      'x-yakan-console': 'none',
      ...headers,
    },
    body: JSON.stringify(body),
  });
}

/** Gives the headers of the session. */
async function signIn(proof: object) {
  const response = await post('/console/sign-in', proof);
  const [cookie = ''] = response.headers.get('set-cookie')?.split(';') ?? [];
  return { cookie, 'x-yakan-console': (await response.json()).key };
}

const linkOf = async (token = 'command-token', user?: string) => ({
  link: (await manager.callWith(token, 'console/link', {}, user)).path.split('=')[1],
});
const knock = async (session: Record<string, string>) => (await post('/api/v1/users/me', {}, session)).status;

beforeAll(async () => {
  manager = await TestManager.start();
  await manager.define(
    [
      chain('fails', 'echo x; exit 3'),
      chain('works', 'true'),
      chain('secret', 'exit 1', { group: 'HR' }),
      chain('held', 'true', { job: 'ha=y;' }),
      chain('late', 'true', { net: 'sd=1,en;st=1,09:01;ey=1,09:02;', job: 'ha=y;' }),
      chain('planned', 'true', { net: 'sd=1,en;st=1,23:00;cy=1,(1,d);' }),
    ].join(''),
  );
});
afterAll(() => manager.stop());

describe('the tree and the calendar', () => {
  it('name nothing that the caller may not view', async () => {
    const token = await manager.addUser('outsider', 'Guest:SALES');
    const period = { from: '2027-05-01', to: '2027-05-31' };

    const { units } = await manager.callWith(token, 'console/children', { unit: '/' });
    const { jobnets } = await manager.callWith(token, 'console/day', { unit: '/', date: period.from });
    for (const listed of [units, jobnets])
      expect(listed.map(({ path }) => path)).toEqual(['/fails', '/works', '/held', '/late', '/planned']);
    const refused = { code: 'not-permitted' };
    await expect(manager.callWith(token, 'console/children', { unit: '/secret' })).rejects.toMatchObject(
      refused,
    );
    await expect(manager.callWith(token, 'console/unit', { unit: '/secret/a' })).rejects.toMatchObject(
      refused,
    );
    await expect(manager.callWith(token, 'console/month', { unit: '/secret', period })).rejects.toMatchObject(
      refused,
    );
    expect(await manager.callWith(token, 'console/unit', { unit: '/' })).toMatchObject({ size: null });
  });
});

describe('Tonight', () => {
  const paths = async (token = 'command-token', search = '') => {
    const { groups } = await manager.callWith(token, 'console/tonight', { search });
    const listed = Object.entries(groups).filter(([, { count }]) => count > 0);
    return Object.fromEntries(
      listed.map(([group, { runs }]) => [group, runs.map(({ path }) => path).sort()]),
    );
  };

  it('puts each run that the caller may view in its most pressing group', async () => {
    await Promise.all(['/fails', '/works', '/secret'].map(runToEnd));
    await manager.enter('/held');
    for (const unit of ['/late', '/planned']) await manager.enter(unit, { timing: { kind: 'planned' } });
    manager.clock.advance(3 * MINUTE_MS);
    const groups = {
      failed: ['/fails'],
      late: ['/late'],
      held: ['/held'],
      next: ['/planned'],
      done: ['/works'],
    };
    expect(await paths()).toEqual({ ...groups, failed: ['/fails', '/secret'] });
    expect(await paths(await manager.addUser('sales', 'Operator:SALES'))).toEqual(groups);
    expect(await paths(undefined, 'HEL')).toEqual({ held: ['/held'] });
  });

  it('names the job to look at, also after a change to an ended run', async () => {
    const progress = async () =>
      (await manager.call('console/tonight', { search: 'fails' })).groups.failed.runs[0].progress;
    expect(await progress()).toMatchObject({ jobs: 2, failed: 1, focus: { path: '/fails/a', code: 3 } });
    await manager.call('runs/change-status', { unit: '/fails/a', code: 4 });
    expect((await progress())?.focus?.code).toBe(4);
  });
});

describe('a dry run', () => {
  const preview = async (
    operation: Parameters<typeof manager.call<'console/preview'>>[1]['operation'],
    request: object,
  ) =>
    (await manager.call('console/preview', { operation, request: { ...request } })).units.map(
      ({ path, from, to, mark }) => `${path} ${from} > ${mark ?? to}`,
    );

  it('tells what each operation would do, and leaves no trace', async () => {
    const traces = () =>
      Promise.all([manager.call('history/audit', {}), manager.call('console/tonight', {})]);
    const before = await traces();
    expect(await preview('runs/rerun', { unit: '/fails' })).toEqual([
      '/fails abnormal > running',
      '/fails/a abnormal > starts',
      '/fails/b unexec > term-wait',
    ]);
    expect(await preview('plans/change', { unit: '/held/b', change: { hold: true } })).toEqual([
      '/held/b term-wait > held',
    ]);
    expect(await preview('runs/interrupt', { unit: '/held' })).toContain('/held/b term-wait > unexec');
    expect(
      await preview('plans/change', { unit: '/planned', change: { start: { kind: 'cancel' } } }),
    ).toEqual(expect.arrayContaining(['/planned time-wait > null', '/planned null > time-wait']));
    expect(await preview('registrations/enter', { unit: '/works', timing: { kind: 'immediate' } })).toContain(
      '/works/a null > starts',
    );
    expect(await traces()).toEqual(before);
  });

  it("goes by the engine and by the caller's rights", async () => {
    const trials = ['/fails', '/works', '/secret'].map((unit) => ({
      operation: 'runs/rerun' as const,
      request: { unit },
    }));
    const possible = async (token: string) =>
      (await manager.callWith(token, 'console/possible', { trials })).possible;
    const operator = await manager.addUser('operator', 'Operator:SALES');
    expect(await possible('command-token')).toEqual([true, false, true]);
    expect(await possible(operator)).toEqual([true, false, false]);
    expect(await possible(await manager.addUser('guest', 'Guest'))).toEqual([false, false, false]);
    await expect(manager.callWith(operator, 'console/preview', trials[2])).rejects.toMatchObject({
      code: 'not-permitted',
    });
    expect(await manager.callWith(operator, 'units/rights', { unit: '/fails' })).toEqual({
      view: true,
      edit: false,
      operate: true,
    });
  });
});

it('tells of changes only in runs that the caller may view', async () => {
  const token = await manager.addUser('watcher', 'Guest:SALES');
  const first = await manager.callWith(token, 'console/changes', {});
  expect(first.everything).toBe(true);
  const waiting = manager.callWith(token, 'console/changes', { seen: first.cursor });
  await manager.call('runs/change-status', { unit: '/secret/a', code: 9 });
  const { done } = await manager.call('runs/change-status', { unit: '/fails/a', code: 9 });
  expect(await waiting).toMatchObject({ everything: false, definitions: false, runs: [done[0].execId] });
});

it('pages through Shift_JIS output without losing a line, and reads the end of a gigabyte', async () => {
  const { execId } = (await manager.call('runs/get', { unit: '/fails' })).run;
  const name = readdirSync(manager.outputDir).find(
    (file) => file.includes(execId.slice(1)) && file.endsWith('.std'),
  );
  const file = join(manager.outputDir, name ?? '');
  const text = Array.from({ length: 20_000 }, (_, line) => `${line} 件目の表示を確認\n`).join('');
  writeFileSync(file, encodeText(text, 'cp932'));
  const read = (window?: { from: number } | { to: number }) =>
    manager.call('console/output', { execId, unit: '/fails/a', attempt: 1, stream: 'stdout', window });

  const [forward, backward] = [[await read({ from: 0 })], [await read()]];
  while (forward[0].to < forward[0].size) forward.unshift(await read({ from: forward[0].to }));
  while (backward[0].from > 0) backward.unshift(await read({ to: backward[0].from }));
  expect(forward.length).toBeGreaterThan(2);
  for (const pieces of [forward.reverse(), backward])
    expect(pieces.map((piece) => piece.text).join('') === text).toBe(true);

  truncateSync(file, 2 ** 30);
  appendFileSync(file, '\nthe end\n');
  const last = await read();
  expect([last.text.slice(-8), last.size, last.to - last.from]).toEqual([
    'the end\n',
    2 ** 30 + 9,
    128 * 1024,
  ]);
});

describe('a session', () => {
  it('needs its cookie, its key and its origin', async () => {
    const response = await post('/console/sign-in', await linkOf(), {
      origin: 'https://yakan.example',
      'sec-fetch-site': 'same-origin',
    });
    expect(response.headers.get('set-cookie')).toMatch(/; HttpOnly; SameSite=Strict; Secure$/);
    const session = await signIn(await linkOf());
    expect(await knock(session)).toBe(200);
    expect(await knock({ ...session, cookie: '' })).toBe(401);
    expect(await knock({ cookie: session.cookie })).toBe(401);
    expect(await knock({ ...session, origin: 'http://127.0.0.1:1' })).toBe(403);
    expect(await knock({ ...session, 'sec-fetch-site': 'same-site' })).toBe(403);
    expect((await post('/console/sign-in', await linkOf(), { origin: 'null' })).status).toBe(403);
    await post('/console/sign-out', {}, session);
    expect(await knock(session)).toBe(401);
  });

  it('ends with the password, the token or the user behind it', async () => {
    const token = await manager.addUser('sato', 'Guest');
    const sessions = [
      await signIn({ user: 'sato', password: 'sato-password' }),
      await signIn(await linkOf(token)),
      await signIn(await linkOf('command-token', 'sato')),
    ];
    const statuses = () => Promise.all(sessions.map(knock));
    expect(await statuses()).toEqual([200, 200, 200]);
    for (const session of sessions) expect((await post('/api/v1/users/list', {}, session)).status).toBe(403);
    await manager.call('users/set-password', { name: 'sato', password: 'another-password' });
    expect(await statuses()).toEqual([401, 200, 401]);
    sessions.push(await signIn(await linkOf('command-token', 'sato')));
    const link = await linkOf('command-token', 'sato');
    await manager.call('users/remove', { name: 'sato' });
    expect(await statuses()).toEqual([401, 401, 401, 401]);
    await manager.addUser('sato', 'Admin');
    expect(await statuses()).toEqual([401, 401, 401, 401]);
    expect((await post('/console/sign-in', link)).status).toBe(401);
  });

  it("of the service owner outlasts a restart, but not the home's token", async () => {
    const session = await signIn(await linkOf());
    // The cookie is named after the port.
    const port = Number(new URL(manager.url).port);
    const statuses = [];
    for (const commandToken of ['command-token', 'replaced', 'command-token']) {
      await manager.stopManager();
      await manager.startManager({ commandToken, port });
      statuses.push(await knock(session));
    }
    expect(statuses).toEqual([200, 401, 401]);
  });

  it('limits wrong passwords', async () => {
    const statuses = [];
    for (let count = 0; count < 6; count++)
      statuses.push((await post('/console/sign-in', { user: 'guest', password: 'no' })).status);
    expect(statuses).toEqual([401, 401, 401, 401, 401, 429]);
  });

  it('comes of a link once and within five minutes, and lasts twelve hours', async () => {
    const [used, old] = [await linkOf(), await linkOf()];
    const sessions = await Promise.all([signIn(used), signIn(used)]);
    const [session, ...others] = sessions.filter(({ cookie }) => cookie);
    expect(others).toEqual([]);
    manager.clock.advance(5 * MINUTE_MS);
    expect((await post('/console/sign-in', old)).status).toBe(401);
    expect(await knock(session)).toBe(200);
    manager.clock.advance(DAY_MS / 2);
    expect(await knock(session)).toBe(401);
  });
});

it('serves its own files under a strict policy, and no others', async () => {
  const page = await fetch(`${manager.url}/s/AJSROOT1/runs/@A100/jobs`);
  expect(page.headers.get('content-security-policy')).toMatch(
    /^default-src 'none'; script-src 'self'; style-src 'self';/,
  );
  for (const name of ['missing.js', '..%2F..%2Fyakan.js'])
    expect((await fetch(`${manager.url}/assets/${name}`)).status).toBe(404);
});

it('keeps an old failure on Tonight until its jobnet has another result', async () => {
  const failed = async () =>
    (await manager.call('console/tonight', { search: 'secret' })).groups.failed.runs.map(
      ({ execId }) => execId,
    );
  manager.clock.advance(2 * DAY_MS);
  expect(await failed()).toHaveLength(1);
  const execId = await runToEnd('/secret');
  expect(await failed()).toEqual([execId]);
});

it('estimates the end of a run from its past', async () => {
  const execId = await manager.enter('/works', { holdFirst: true });
  const { expected, units } = await manager.call('console/run', { execId });
  const usualMs = units.reduce((sum, unit) => sum + (unit.usualMs ?? NaN), 0);
  expect(Date.parse(expected?.endAt ?? '')).toBe(manager.clock.now() + usualMs);
  expect((await manager.call('console/tonight', { search: 'works' })).groups.held.runs[0].expectedEndAt).toBe(
    expected?.endAt,
  );
});
