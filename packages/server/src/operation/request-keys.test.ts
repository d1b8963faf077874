import { DAY_MS } from '@yakan/core-model';
import { query } from '../../../../test/support/database.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { net, unit } from '../../../scheduler/src/engine.fixture.ts';
import { TestManager } from '../manager.fixture.ts';

let manager: TestManager;
beforeAll(async () => {
  manager = await TestManager.start({ agent: false });
  await manager.define(
    ['a1', 'a2', 'b', 'c'].map((name) => net(name, 'ha=y', unit('job', 'j', 'te="true"'))).join(''),
  );
});
afterAll(() => manager.stop());

async function send(key: string, operation: string, body: object, user = 'sato') {
  const response = await fetch(`${manager.url}/api/v1/${operation}`, {
    method: 'POST',
    headers: {
      authorization: 'Bearer command-token',
      'content-type': 'application/json',
      'x-yakan-user': user,
      'idempotency-key': key,
    },
    body: JSON.stringify(body),
  });
  return response.json();
}
const enter = (key: string, path: string, user?: string) =>
  send(key, 'registrations/enter', { unit: path, timing: { kind: 'immediate' } }, user);
const sql = (text: string) => query(manager.databaseUrl, text);
const runsOf = async (pattern: string) => (await sql(`select from runs where path like '${pattern}'`)).length;

it('gives the first answer to the same key, at once and after a restart', async () => {
  const [first, second] = await Promise.all([enter('k1', '/a*'), enter('k1', '/a*')]);
  expect([first.done.length, second]).toEqual([2, first]);
  await manager.stopManager();
  await manager.startManager();
  expect(await enter('k1', '/a*')).toEqual(first);
  expect(await runsOf('/a%')).toBe(2);
});

it('stores the answer in the commit of the change', async () => {
  const sameCommit = 'select from request_keys join audit on audit.xmin = request_keys.xmin';
  expect(await sql(`${sameCommit} where json_array_length(outcome#>'{answer,done}') = 2`)).toHaveLength(2);
});

it("refuses a key for another request, and keeps users' keys apart", async () => {
  expect((await enter('k1', '/b')).error.code).toBe('bad-argument');
  expect((await enter('two words', '/b')).error.code).toBe('bad-argument');
  expect(await runsOf('/b')).toBe(0);
  expect((await enter('k1', '/b', 'suzuki')).done).toHaveLength(1);
});

it('tries a request anew that changed nothing', async () => {
  expect((await enter('k2', '/later')).error.code).toBe('unit-not-found');
  await manager.define(net('later', 'ha=y', unit('job', 'j', 'te="true"')));
  expect((await enter('k2', '/later')).done).toHaveLength(1);
});

it('submits a job once', async () => {
  const submit = () =>
    send('k3', 'queued-jobs/submit', {
      to: { agent: '@SYSTEM' },
      command: { script: '/bin/true' },
      held: true,
    });
  expect([await submit(), await submit()]).toEqual(Array(2).fill({ number: expect.any(Number) }));
  expect(await sql('select from queued_jobs')).toHaveLength(1);
});

it('answers only with what was committed', async () => {
  await sql("alter table runs add constraint refused check (path <> '/c')");
  expect((await enter('k4', '/c')).error.code).toBe('internal');
  await sql('alter table runs drop constraint refused');
  await waitFor(async () => (await enter('k4', '/c')).done);
  expect(await runsOf('/c')).toBe(1);
});

it('does not repeat a request that was cut short', async () => {
  await sql("update request_keys set outcome = null where key = 'k4'");
  expect((await enter('k4', '/c')).error.code).toBe('wrong-state');
  expect(await runsOf('/c')).toBe(1);
});

it('forgets keys after a day', async () => {
  manager.clock.advance(DAY_MS + 1);
  await waitFor(async () => (await sql('select from request_keys')).length === 0);
  expect((await enter('k1', '/b')).error).toBeUndefined();
});
