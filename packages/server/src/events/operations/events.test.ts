import { net, unit } from '../../../../../test/support/definitions.ts';
import { TestManager } from '../../manager.fixture.ts';

let manager: TestManager;

beforeAll(async () => {
  manager = await TestManager.start({ agent: false, rules: { issuedEvents: ['normal'] } });
  const events = ['disk full', '100% done', 'disk ok'].map((message, at) => ({
    id: `a${at}`,
    message,
    attributes: { START_TIME: at ? 'soon' : '0' },
  }));
  await manager.call('events/send', { events });
});
afterAll(() => manager.stop());

const search = (request: object) => manager.call('events/search', request);
const when = (key: string, ope: string, val: unknown) => ({ key, ope, val });
const messages = ({ events }) => events.map(({ value }) => value['B.MESSAGE']);

it("answers with JP1/IM's event objects", async () => {
  const attrs = ['B.ID', 'B.TIME', 'B.SOURCEIPADDR', 'E.START_TIME', 'E.ABSENT'];
  const { events } = await search({ direction: 'future', limit: 2, attrs });
  expect(events[0]).toEqual({
    sid: '_JP1IM_manager/_JP1IMSEQNO_1/_JP1IMEVBSEQNO_1',
    serial: 1,
    value: {
      'B.ID': '000000A0',
      'B.TIME': '2027-05-10T09:00:00+09:00',
      'B.SOURCEIPADDR': '127.0.0.1',
      'E.START_TIME': '1970-01-01T09:00:00+09:00',
      'E.ABSENT': '',
    },
  });
  expect(events[1].value['E.START_TIME']).toBe('soon');
});

it('searches by groups and exclusions, whose operands have escapes', async () => {
  const include = [[when('B.MESSAGE', 'BEGIN', 'disk')], [when('B.MESSAGE', 'IN', ['100%25%20done'])]];
  expect(messages(await search({ filter: { include, exclude: [[when('B.ID', 'IN', 'A2')]] } }))).toEqual([
    '100% done',
    'disk full',
  ]);
  expect(messages(await search({ from: '2027-05-11' }))).toEqual([]);
});

it.each([
  ['past', ['disk ok', '100% done'], ['disk full']],
  ['future', ['disk full', '100% done'], ['disk ok']],
])('pages into the %s', async (direction, first, second) => {
  const page = await search({ direction, limit: 2 });
  const rest = await search({ direction, limit: 2, cursor: page.next });
  expect([messages(page), messages(rest), rest.next]).toEqual([first, second, null]);
});

it.each([
  [when('B.NOPE', 'IN', 'x'), 'expected an attribute'],
  [when('E.@JP1IM_ACTTYPE', 'IN', 0), 'expected an attribute'],
  [when('B.ID', 'BEGIN', '1'), 'takes IN, NOTIN'],
  [when('B.ID', 'IN', 'zz'), 'not an event ID'],
  [when('E.SEVERITY', 'IN', 'Fatal'), 'Emergency'],
  [when('B.TIME', 'TRANGE', ['2027-05-01', '2027-05-02']), 'expected times'],
  [when('B.MESSAGE', 'REGEX', ['a', 'b']), 'one operand'],
  [when('B.MESSAGE', 'REGEX', '[a'), 'not closed'],
])('refuses the condition %j', async (condition, reason) => {
  await expect(search({ filter: { include: [[condition]] } })).rejects.toThrow(reason);
});

it.each([
  [{ id: '4107' }, 'outside 0 to 1FFF'],
  [{ message: 'あ'.repeat(512) }, 'longer than 1023'],
  [{ attributes: { lower: 'x' } }, 'attribute name'],
  [{ attributes: { A: 'x'.repeat(10_001) } }, 'exceed 10000'],
])('stores nothing of a request that has a bad event (%#)', async (bad, reason) => {
  const { latest } = await search({});
  await expect(manager.call('events/send', { events: [{}, bad] })).rejects.toThrow(reason);
  expect(await search({})).toMatchObject({ latest });
});

it("stores a resend once, without mixing up two users' keys", async () => {
  const send = async (user: string) =>
    (await manager.call('events/send', { events: [{ key: 'k' }] }, user)).serials[0];
  const first = await send('ann');
  expect(await send('ann')).toBe(first);
  expect(await send('bob')).toBeGreaterThan(first);
});

it('holds a follower until an event comes', async () => {
  const { latest } = await search({});
  const page = search({ direction: 'future', cursor: latest, wait: true });
  await search({});
  await manager.call('events/send', { events: [{ message: 'new' }] });
  expect(messages(await page)).toEqual(['new']);
});

it('leaves out the events of units that the caller may not view', async () => {
  const { latest } = await search({});
  for (const group of ['SALES', 'HR']) {
    await manager.define(net(group, unit('job', 'evsj')).replace(',,,;', `,,,${group};`));
    await manager.call('runs/wait', { execId: await manager.enter(`/${group}`) });
  }
  const token = await manager.addUser('guest', 'Guest:SALES');
  const { events } = await manager.callWith(token, 'events/search', { direction: 'future', cursor: latest });
  expect(events.map(({ value }) => value['E.OBJECT_NAME'] ?? 'sent')).toEqual([
    'sent',
    'AJSROOT1:/SALES/job',
    'AJSROOT1:/SALES',
  ]);
});
