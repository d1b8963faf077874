import { YakanError } from '@yakan/core-model';
import { net, quoted, unit } from '../../../../test/support/definitions.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { TestManager } from '../manager.fixture.ts';

let tokyo: TestManager;
let osaka: TestManager;
/** Stands for the network between the two. */
let line: (send: () => Promise<unknown>) => Promise<unknown>;
const noAnswer = () => Promise.reject(new YakanError('connection-lost', { en: 'No answer.', ja: '' }));

beforeAll(async () => {
  osaka = await TestManager.start({ agent: false, rules: { hostName: 'osaka' } });
  const token = await osaka.addUser('tokyo', 'Operator');
  const call = (name, request, signal) => line(() => osaka.callWith(token, name, request, undefined, signal));
  tokyo = await TestManager.start({
    agent: false,
    findPeer: (name) => (name === 'osaka' ? { call, users: [] } : undefined),
    ownNames: ['old-jp1.example.com'],
    siteVariables: { forAll: { SITE: 'east $HOME' }, forOwner: { HOME: '/home/batch' } },
  });
});
beforeEach(() => {
  line = (send) => send();
});
afterAll(async () => {
  await Promise.all([tokyo.stop(), osaka.stop()]);
  expect([...tokyo.errors, ...osaka.errors]).toEqual([]);
});

const messages = async (manager: TestManager, id: string) =>
  (
    await manager.call('events/search', { filter: { include: [[{ key: 'B.ID', ope: 'IN', val: id }]] } })
  ).events.map(({ value }) => value['B.MESSAGE']);
const jobOf = async (id: string) => (await tokyo.call('runs/get', { unit: `/n${id}` })).run.units[0];

async function start(id: string, text: string, ...keys: string[]) {
  await tokyo.define(
    net(`n${id}`, unit('send', 'evsj', `evsid=${id}`, 'pfm=u', quoted('evsms', text), ...keys)),
  );
  await tokyo.enter(`/n${id}`);
}

/** Time passes meanwhile, since the pauses between tries are on the manager's clock. */
const ended = (id: string) =>
  waitFor(async () => {
    tokyo.clock.advance(500);
    const job = await jobOf(id);
    return job.endedAt !== null && job;
  });

describe('an event sending job', () => {
  it('delivers to a peer once, though an answer is lost and the manager restarts', async () => {
    let tries = 0;
    line = (send) => send().then(() => (tries++, noAnswer()));
    await start('10', 'from $HOSTNAME', 'evhst="osaka"', 'evsrt=y');
    await waitFor(() => tries > 0);
    expect((await jobOf('10')).status).toBe('running');
    await tokyo.stopManager();
    line = (send) => send();
    await tokyo.startManager();
    expect(await ended('10')).toMatchObject({ status: 'normal', code: 0 });
    expect([await messages(osaka, '10'), await messages(tokyo, '10')]).toEqual([['from manager'], []]);
  });

  it('fails when its checks have run out', async () => {
    line = noAnswer;
    await start('11', 'x', 'evhst="osaka"', 'evsrt=y', 'evspl=3', 'evsrc=0');
    expect(await ended('11')).toMatchObject({
      status: 'abnormal',
      reason: { en: 'peer "osaka": No answer.' },
    });
  });

  it('can be killed while it tries', async () => {
    line = noAnswer;
    await start('12', 'x', 'evhst="osaka"');
    await tokyo.call('runs/kill', { unit: '/n12' });
    expect((await ended('12')).status).toBe('kill');
  });

  it('fails the arrival check for a host that nobody knows, as the precheck foretells', async () => {
    await start('13', 'x', 'evhst="nowhere"', 'evsrt=y');
    const reason = { en: expect.stringContaining('cannot reach nowhere') };
    expect(await ended('13')).toMatchObject({ status: 'abnormal', reason });
    expect(await messages(tokyo, '13')).toEqual([]);
    expect((await tokyo.call('units/precheck', { unit: '/n13', items: ['detail'] })).findings).toMatchObject([
      { message: reason },
    ]);
  });

  it.each([
    ['14', ['evhst="OLD-JP1"', 'evsrt=y']],
    ['15', ['evhst="nowhere"']],
  ])('records event %s here with %j', async (id, keys) => {
    await start(id, 'x', ...keys);
    expect([(await ended(id)).status, await messages(tokyo, id)]).toEqual(['normal', ['x']]);
  });

  it("expands the site's variables once, and says which had no value", async () => {
    await start('16', '${SITE}|$HOME|$NOPE|\\$SITE|`id`');
    expect(await ended('16')).toMatchObject({
      status: 'normal',
      reason: { en: expect.stringContaining('$NOPE') },
    });
    expect(await messages(tokyo, '16')).toEqual(['east $HOME|/home/batch||$SITE|`id`']);
  });

  it("keeps the manager's environment and its peers from the runs of other users", async () => {
    const token = await tokyo.addUser('sato', 'Manager');
    await tokyo.define(net('n17', unit('send', 'evsj', 'evsid=17', 'pfm=u', 'evsms="[$HOME]"')));
    await tokyo.callWith(token, 'registrations/enter', { unit: '/n17', timing: { kind: 'immediate' } });
    await ended('17');
    expect(await messages(tokyo, '17')).toEqual(['[]']);
    await expect(
      tokyo.callWith(token, 'events/send', { events: [{ destination: 'osaka' }] }),
    ).rejects.toMatchObject({
      code: 'not-permitted',
    });
  });
});

describe('a sent event', () => {
  const send = (destination: string, mustArrive = true) =>
    tokyo.call('events/send', {
      events: [{ id: '20', message: destination, destination, key: destination }],
      mustArrive,
    });

  it('goes to its peer once, and is refused where it must arrive and cannot', async () => {
    await send('osaka');
    await send('osaka');
    await expect(send('nowhere')).rejects.toThrow('cannot reach nowhere');
    line = noAnswer;
    await expect(send('osaka', false)).rejects.toMatchObject({ code: 'connection-lost' });
    expect([await messages(osaka, '20'), await messages(tokyo, '20')]).toEqual([['osaka'], []]);
  });

  it('shares a request only with events for the same manager', async () => {
    await expect(tokyo.call('events/send', { events: [{ destination: 'osaka' }, {}] })).rejects.toThrow(
      'one manager',
    );
  });
});
