import { query } from '../../../../test/support/database.ts';
import { net, shellJob } from '../../../../test/support/definitions.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { TestManager } from '../manager.fixture.ts';
import { startMailReceiver, startWebhookReceiver } from './receivers.fixture.ts';

let test: TestManager;
let hook, smtp;
beforeAll(async () => {
  [hook, smtp] = await Promise.all([startWebhookReceiver(), startMailReceiver()]);
  test = await TestManager.start({ mail: smtp.settings });
  await test.call('alerts/add', { to: { webhook: `${hook.origin}/hunter2` } });
  await test.call('alerts/add', { to: { mail: ['ops@example.test'] }, language: 'ja' });
});
afterAll(async () => {
  await test.stop();
  await Promise.all([hook.close(), smtp.close()]);
});

let marks = 0;

/** All that was told since the last call. A failing jobnet marks the end, since alerts keep their order. */
async function told() {
  const mark = `mark${++marks}`;
  await test.define(net(mark, shellJob('j', 'exit 1')));
  await test.enter(`/${mark}`);
  await waitFor(
    () => hook.requests.at(-1)?.body.text.includes(mark) && smtp.mails.at(-1)?.subject.includes(mark),
  );
  return {
    posts: hook.requests
      .splice(0)
      .slice(0, -1)
      .map(({ body }) => body),
    mails: smtp.mails.splice(0).slice(0, -1),
  };
}

async function run(text, path) {
  await test.define(text);
  const execId = await test.enter(path);
  await test.call('runs/wait', { execId });
  return execId;
}

it('tells once of a job that fails deep in a jobnet, with the end of its standard error', async () => {
  const script = "seq 1000 >&2; printf 'ORA-01653: \\225\\134\\n' >&2; exit 8";
  const execId = await run(
    net('night', net('sales', shellJob('load', script)), shellJob('fine', ':')),
    '/night',
  );
  const { posts, mails } = await told();
  expect(posts).toMatchObject([
    {
      occasion: 'job-abnormal',
      jobnet: 'AJSROOT1:/night',
      unit: 'AJSROOT1:/night/sales/load',
      execId,
      code: '8',
    },
  ]);
  expect(posts[0].text).toMatch(
    /^\[Yakan\] AJSROOT1:\/night: sales\/load failed with code 8\n[^]*error:\n982\n[^]*\n1000\nORA-01653: 表$/,
  );
  expect(mails).toMatchObject([
    {
      subject: '[Yakan] AJSROOT1:/night: sales/load 異常終了（終了コード 8）',
      text: expect.stringContaining('ORA-01653: 表'),
    },
  ]);
});

it('gives the reason why a job could not start', async () => {
  await run(net('astray', shellJob('j', ':', 'ex="nowhere"')), '/astray');
  expect((await told()).posts).toMatchObject([
    { status: 'fail', text: expect.stringMatching(/\nReason: .*nowhere/) },
  ]);
});

it('tells of a jobnet that goes wrong with no job to blame', async () => {
  await test.define(net('stopped', net('inner', shellJob('j', ':', 'ha=y'))));
  const execId = await test.enter('/stopped');
  await test.call('runs/interrupt', { unit: '/stopped' });
  await test.call('runs/wait', { execId });
  expect((await told()).posts).toMatchObject([
    { occasion: 'jobnet-abnormal', jobnet: 'AJSROOT1:/stopped', status: 'interrupt' },
  ]);
});

it('tells of a jobnet that is late, is skipped, or has no next run', async () => {
  const job = shellJob('j', ':');
  await test.define(net('late', job, 'ha=y', 'sd=2027/05/10', 'st=10:00', 'sy=10:30', 'cy=(1,d)', 'cd=1'));
  await test.define(net('over', job, 'sd=2020/01/01'));
  for (const path of ['/late', '/over']) await test.enter(path, { timing: { kind: 'planned' } });
  const titles = async () => {
    await test.call('troubles/list', {});
    return (await told()).posts.map(({ text }) => text.split('\n')[0].slice('[Yakan] AJSROOT1:'.length));
  };
  test.clock.set('2027-05-10T11:00:00+09:00');
  expect(await titles()).toEqual([
    '/over has no next run',
    '/late is late in starting',
    '/late is held past its deadline',
  ]);
  // The first day's run times out, and the second day's is late in its turn.
  test.clock.set('2027-05-12T01:00:00+09:00');
  expect(await titles()).toEqual([
    '/late was skipped',
    '/late is late in starting',
    '/late is held past its deadline',
  ]);
});

it('tells an alert with limits only of its units and occasions', async () => {
  const failing = (name) => shellJob(name, 'exit 1');
  await test.define(
    net('pay', net('in', failing('a'), failing('b')), failing('c')) + net('payroll', failing('d')),
  );
  const limits = {
    within: { units: ['/pay/in'], exceptUnits: ['AJSROOT1:/pay/in/b'] },
    late: { occasions: ['jobnet-start-delayed'] },
    rest: { exceptUnits: ['/pay'], exceptOccasions: ['run-held'] },
  };
  for (const [name, limit] of Object.entries(limits))
    await test.call('alerts/add', { name, to: { webhook: `${hook.origin}/${name}` }, ...limit });
  for (const path of ['/pay', '/payroll']) await test.call('runs/wait', { execId: await test.enter(path) });
  for (const name of Object.keys(limits)) await test.call('alerts/remove', { name });
  await waitFor(async () => (await test.call('actions/results', { status: 'wait' })).results.length === 0);
  const unitsAt = (url) => hook.requests.filter((each) => each.url === url).map(({ body }) => body.unit);
  expect(['/within', '/late', '/rest'].map(unitsAt)).toEqual([
    ['AJSROOT1:/pay/in/a'],
    [],
    ['AJSROOT1:/payroll/d'],
  ]);
  await told();

  const to = { webhook: hook.origin };
  await expect(test.call('alerts/add', { to, units: ['/pya'] })).rejects.toThrow('There is no unit /pya');
  await expect(test.call('alerts/add', { to, occasions: ['failed'] })).rejects.toThrow('job-abnormal');
});

it('folds a flood into digests that count it all, and tells of another jobnet at once', async () => {
  test.clock.advance(600_000);
  const astray = (name) => shellJob(name, ':', 'ex="nowhere"');
  await run(net('noisy', ...Array.from({ length: 310 }, (_, n) => astray(`j${n}`))), '/noisy');
  await run(net('wages', astray('j')), '/wages');
  const { posts } = await told();
  expect(posts.map(({ jobnet }) => jobnet)).toEqual([
    ...Array(10).fill('AJSROOT1:/noisy'),
    'AJSROOT1:/wages',
  ]);

  // Past 30 in all, each further jobnet is still named.
  const names = Array.from({ length: 80 }, (_, n) => `branch-${n}`);
  await test.define(names.map((name) => net(name, astray('j'))).join(''));
  await test.enter('/branch-*');
  const waiting = () => query(test.databaseUrl, "select from action_results where status = 'wait'");
  await waitFor(async () => (await waiting()).length === 2 * (300 + 62) && hook.requests.length === 18);
  await test.stopManager();
  test.clock.advance(20_000);
  await test.startManager();
  await waitFor(async () => (await waiting()).length === 0);
  const texts = hook.requests.map(({ body }) => body.text);
  const counts = texts.map((text) => Number(/^\[Yakan\] (\d+) more alerts/.exec(text)?.[1] ?? 1));
  expect(counts.reduce((sum, count) => sum + count)).toBe(380);
  expect(names.filter((name) => !texts.join().includes(`/${name}: j failed`))).toEqual([]);
  expect(Math.max(...texts.map(({ length }) => length))).toBeLessThan(2000);
  expect(hook.requests.slice(18).map(({ body }) => body.occasion)).toEqual(['digest', 'digest']);
  test.clock.advance(600_000);
  await told();
});

it('outlives a load of action files, and is listed without its secret', async () => {
  await test.call('actions/load', { files: [{ name: 'none', text: 'DESC_VERSION=4' }] });
  const listings = [
    await test.call('alerts/list', {}),
    await test.call('actions/list', {}),
    await test.call('history/audit', {}),
  ];
  expect(listings[0].alerts).toEqual([
    { name: 'webhook-1', type: 'webhook', target: hook.origin },
    { name: 'mail-1', type: 'mail', target: 'ops@example.test' },
  ]);
  expect(JSON.stringify(listings)).not.toContain('hunter2');
});

it('refuses a second alert to one place, a bad destination and an unknown name', async () => {
  await expect(test.call('alerts/add', { to: { mail: ['ops@example.test'] } })).rejects.toMatchObject({
    code: 'alert-exists',
  });
  await expect(test.call('alerts/add', { to: { webhook: 'hooks' } })).rejects.toThrow('url: must be an http');
  await expect(test.call('alerts/add', { to: { mail: ['a@b, c@d'] } })).rejects.toThrow(
    'to: must be one address',
  );
  await expect(test.call('alerts/remove', { name: 'none' })).rejects.toMatchObject({
    code: 'alert-not-found',
  });
});

it('reports whether each test message arrived', async () => {
  hook.answers.push(403);
  expect((await test.call('alerts/test', {})).tests).toMatchObject([
    { name: 'webhook-1', arrived: false, reason: { en: 'the server answered with HTTP status 403' } },
    { name: 'mail-1', arrived: true, reason: null },
  ]);
  await test.stopManager();
  await test.startManager({ mail: {} });
  expect((await test.call('alerts/test', { name: 'mail-1' })).tests).toMatchObject([
    { arrived: false, reason: { en: expect.stringContaining('Mail needs the setting') } },
  ]);
});
