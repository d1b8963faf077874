import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { net, shellJob, unit } from '../../../../test/support/definitions.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { TestManager } from '../manager.fixture.ts';

const inGroup = (group: string, text: string) => text.replace(/^unit=(\w+)[^;]*;/, `unit=$1,,,${group};`);
const waiter = (name: string, id: string) => net(name, unit('wait', 'evwj', `evwid=${id}:0`));

let manager: TestManager;
const tokens: Record<string, string> = {};
const send = (token: string, id: string, message: string) =>
  manager.callWith(token, 'events/send', { events: [{ id, message }], source: { user: 'root' } });
const seenBy = async (user: string, id: string) => {
  const filter = { include: [[{ key: 'B.ID', ope: 'IN', val: id }]] };
  const { events } = await manager.callWith(tokens[user], 'events/search', { filter, direction: 'future' });
  return events.map(({ sender, value }) => `${sender ?? 'owner'}: ${value['B.MESSAGE']}`);
};
const statusOf = async (unit: string) => (await manager.call('runs/get', { unit })).run.units.at(-1).status;
const enterAs = (user: string, unit: string) =>
  manager.call('registrations/enter', { unit, timing: { kind: 'immediate' } }, user);

beforeAll(async () => {
  manager = await TestManager.start();
  const levels = {
    guest: ['Guest'],
    ann: ['Operator:SALES', 'Guest:HR'],
    bob: ['Operator:HR'],
    cat: ['Operator:SALES'],
  };
  await Promise.all(
    Object.entries(levels).map(async ([name, held]) => (tokens[name] = await manager.addUser(name, ...held))),
  );
  await manager.define(
    [
      inGroup('HR', waiter('pay', '1')),
      inGroup('SALES', waiter('sell', '1')),
      inGroup('SALES', net('signal', unit('send', 'evsj', 'evsid=1', 'evsms="by evsj"'))),
      inGroup('HR', net('script', shellJob('j', 'echo $YAKAN_JOB_TOKEN >t; mv t token; sleep 600'))),
    ].join(''),
  );
});
afterAll(() => manager.stop());

it('fires only the waits that the sender may operate, and records the sending and the refusal', async () => {
  for (const path of ['/pay', '/sell']) await manager.enter(path);
  await waitFor(async () => (await statusOf('/sell')) === 'running');
  await expect(send(tokens.guest, '1', 'by guest')).rejects.toMatchObject({ code: 'not-permitted' });
  await send(tokens.ann, '1', 'by hand');
  await send(tokens.ann, '1', 'again');
  await enterAs('cat', '/signal');
  const recorded = async (token: string) =>
    (await manager.callWith(token, 'history/audit', { operation: 'events' })).records.map(
      ({ user, operation, unit, details }) => `${user} ${operation} ${unit} ${details.sender ?? details.ids}`,
    );
  await waitFor(
    async () => (await recorded(tokens.bob)).length === 2 && (await statusOf('/sell')) === 'normal',
  );
  expect(await recorded(tokens.bob)).toEqual([
    'manager events/ignore /pay/wait ann',
    'manager events/ignore /pay/wait cat',
  ]);
  expect(await recorded('command-token')).toContain('ann events/send null 00000001');
  expect(await statusOf('/pay')).toBe('running');

  await send(tokens.bob, '1', 'by its own');
  await waitFor(async () => (await statusOf('/pay')) === 'normal');
  expect(await seenBy('bob', '1')).toEqual(['bob: by its own']);
  expect(await seenBy('cat', '1')).toEqual(['ann: by hand', 'ann: again', 'cat: by evsj']);
});

it("shows a job's event to those who view the job, and the owner's to all", async () => {
  await manager.enter('/script');
  const file = join(manager.dir, 'token');
  await waitFor(() => existsSync(file));
  await send(readFileSync(file, 'utf8').trim(), '2', 'salaries');
  await manager.call('events/send', { events: [{ id: '2', message: 'for all' }] });
  expect(await seenBy('bob', '2')).toEqual(['owner: salaries', 'owner: for all']);
  expect(await seenBy('cat', '2')).toEqual(['owner: for all']);
});

it("keeps what an action's command sends from the users of one group", async () => {
  const file = join(manager.dir, 'action-token');
  const cmd = `echo $YAKAN_JOB_TOKEN >${file}.new; mv ${file}.new ${file}; sleep 600`;
  await manager.call('actions/load', {
    files: [{ name: 'actdef.conf', text: `act relay\neid 3\ncmd ${cmd}\nend-act` }],
  });
  await send(tokens.bob, '3', 'salaries');
  await waitFor(() => existsSync(file));
  expect((await send(readFileSync(file, 'utf8').trim(), '4', 'salaries')).serials).toHaveLength(1);
  expect(await seenBy('cat', '4')).toEqual([]);
});
