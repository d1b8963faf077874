import { query } from '../../../../../test/support/database.ts';
import { net, shellJob } from '../../../../../test/support/definitions.ts';
import { waitFor } from '../../../../../test/support/wait-for.ts';
import { TestManager } from '../../manager.fixture.ts';
import { startWebhookReceiver } from '../receivers.fixture.ts';

let test: TestManager;
let hook, operator, guest, stranger;
beforeAll(async () => {
  [test, hook] = await Promise.all([TestManager.start(), startWebhookReceiver()]);
  [operator, guest, stranger] = await Promise.all([
    test.addUser('ann', 'Operator:SALES'),
    test.addUser('gus', 'Guest:SALES', 'Operator:HR'),
    test.addUser('bob', 'Operator:HR'),
  ]);
});
afterAll(async () => {
  await test.stop();
  await hook.close();
});

const load = (eid, cmd) =>
  test.call('actions/load', {
    files: [{ name: 'actdef.conf', text: `act page\neid ${eid}\ncmd ${cmd}\nend-act` }],
  });
const ended = (token, filter) =>
  waitFor(async () =>
    (await test.callWith(token, 'actions/results', filter)).results.findLast(
      ({ status }) => status === 'ended',
    ),
  );
const output = async (token, id, stream = 'stdout') =>
  Buffer.from((await test.callWith(token, 'actions/output', { id, stream })).base64, 'base64').toString();

it("shows a failed command with its output to those who see its event, and lets the unit's operator run it again", async () => {
  await load('4107', 'echo paging; echo no pager >&2; exit 7');
  await test.define(net('sales', shellJob('j', 'exit 1')).replace(',,,;', ',,,SALES;'));
  const execId = await test.enter('/sales');
  const result = await ended(operator, { failed: true });
  const { id } = result;
  const unit = { service: 'AJSROOT1', path: '/sales/j', execId, isJob: true };
  expect(result).toMatchObject({ failed: true, code: 7, event: { unit } });
  const { events } = await test.callWith(operator, 'events/search', {});
  expect(events.find(({ serial }) => serial === result.event.serial).unit).toEqual(unit);
  expect([await output(guest, id), await output(guest, id, 'stderr')]).toEqual(['paging\n', 'no pager\n']);

  expect((await test.callWith(stranger, 'actions/results', {})).results).toEqual([]);
  await expect(output(stranger, id)).rejects.toMatchObject({ code: 'action-not-found' });
  await expect(test.callWith(stranger, 'actions/rerun', { id })).rejects.toMatchObject({
    code: 'action-not-found',
  });
  await expect(test.callWith(guest, 'actions/rerun', { id })).rejects.toMatchObject({
    code: 'not-permitted',
  });

  await load('4107', 'until [ -f go ]; do sleep 0.05; done; echo paged $EVOBNAM');
  const again = await test.callWith(operator, 'actions/rerun', { id });
  await expect(test.callWith(operator, 'actions/rerun', { id })).rejects.toThrow('it has not ended');
  await test.call('queued-jobs/submit', {
    to: { agent: 'manager' },
    command: { script: '/usr/bin/touch', parameters: 'go' },
  });
  expect(await ended(operator, again)).toMatchObject({ failed: false, rerunOf: id });
  expect(await output(operator, again.id)).toBe('paged AJSROOT1:/sales/j\n');
  const { records } = await test.callWith(operator, 'history/audit', { operation: 'actions/rerun' });
  expect(records).toMatchObject([{ user: 'ann', details: { id } }]);

  await load('1', ':');
  await expect(test.callWith(operator, 'actions/rerun', { id })).rejects.toThrow('no rule in force');
});

it('keeps the output and the rerun of an action on an event of no group from the users of one', async () => {
  await load('1', 'echo secret');
  const [event] = (await test.call('events/send', { events: [{ id: '1' }] })).serials;
  const { id } = await ended(operator, { event });
  await expect(output(operator, id)).rejects.toMatchObject({ code: 'not-permitted' });
  await expect(test.callWith(operator, 'actions/rerun', { id })).rejects.toMatchObject({
    code: 'not-permitted',
  });

  const [own] = (await test.callWith(operator, 'events/send', { events: [{ id: '1' }] })).serials;
  const result = await ended(operator, { event: own });
  expect(await output(operator, result.id)).toBe('secret\n');
  test.clock.advance(8 * 86_400_000);
  await expect(output(operator, result.id)).rejects.toMatchObject({ code: 'output-not-found' });
});

it('beats while it could tell of trouble, also after a restart, and shows no secret', async () => {
  const { heartbeat } = await test.call('alerts/set-heartbeat', {
    url: `${hook.origin}/hunter2`,
    seconds: 30,
  });
  expect(heartbeat).toMatchObject({ target: hook.origin, seconds: 30, fault: null });
  const faultAfter = async (seconds) => {
    test.clock.advance(seconds * 1000);
    const tried = await waitFor(async () => {
      const now = (await test.call('alerts/heartbeat', {})).heartbeat;
      return Date.parse(now.triedAt) === test.clock.now() && now;
    });
    return tried.fault?.en;
  };
  await test.stopManager();
  await test.startManager();
  expect([await faultAfter(0), await faultAfter(30)]).toEqual([undefined, undefined]);
  expect(hook.requests.map(({ url }) => url)).toEqual(Array(3).fill('/hunter2'));

  await test.call('services/suppress', { suppressed: true });
  expect(await faultAfter(30)).toContain('stopped or suppressed');
  await test.call('services/suppress', { suppressed: false });
  hook.answers.push(503);
  expect([await faultAfter(10), await faultAfter(10)]).toEqual([expect.stringContaining('503'), undefined]);
  expect(hook.requests).toHaveLength(5);

  const stored = [
    await query(test.databaseUrl, 'select * from action_state'),
    await test.call('history/audit', {}),
  ];
  expect(JSON.stringify(stored)).not.toContain('hunter2');
  await test.call('alerts/remove-heartbeat', {});
  expect(await test.call('alerts/heartbeat', {})).toEqual({ heartbeat: null });
});
