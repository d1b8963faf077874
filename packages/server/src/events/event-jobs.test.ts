import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MINUTE_MS } from '@yakan/core-model';
import { connect, insertEvents, type Schema } from '@yakan/store';
import { sql } from 'kysely';
import { net, quoted, unit } from '../../../../test/support/definitions.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { TestManager } from '../manager.fixture.ts';

let manager: TestManager;

beforeAll(async () => {
  manager = await TestManager.start({ agent: false, rules: { patternDialect: 'extended' } });
});
afterAll(() => manager.stop());

const send = (id: string, event: object = {}, source: object = {}) =>
  manager.call('events/send', { events: [{ id, ...event }], source });
const sent = async (id: string) =>
  (
    await manager.call('events/search', {
      filter: { include: [[{ key: 'B.ID', ope: 'IN', val: id }]] },
      direction: 'future',
      limit: 2000,
    })
  ).events.map(({ value }) => value);
const messages = async (id: string) => (await sent(id)).map((value) => value['B.MESSAGE']);
const waiter = (name: string, id: string, ...keys: string[]) => unit(name, 'evwj', `evwid=${id}:0`, ...keys);
const sender = (name: string, id: string, text: string, ...keys: string[]) =>
  unit(name, 'evsj', `evsid=${id}`, quoted('evsms', text), ...keys);
const runOf = async (path: string) => (await manager.call('runs/get', { unit: path })).run;
const results = async (path: string) =>
  Object.fromEntries(
    (await runOf(path)).units.map((each) => [each.path.split('/').at(-1), `${each.status} ${each.code}`]),
  );
const ends = (path: string) => waitFor(async () => (await runOf(path)).endedAt);

it("judges patterns by the site's dialect when they are edited, copied and checked", async () => {
  const [onlyExtended, onlyBasic] = [String.raw`\(code`, '(code'];
  await manager.define(net('dialect', waiter('wait', '1')));
  const faultsOf = async (value: string, to: string) => {
    const changes = [{ key: 'evwms', value }];
    const edited = await manager.call('units/edit', { unit: '/dialect/wait', changes });
    const copied = await manager.call('units/copy', { unit: '/dialect', to });
    const checked = await manager.call('units/precheck', { unit: '/dialect', items: ['detail'] });
    const ofPatterns = (warnings: { code: string }[]) =>
      warnings.filter(({ code }) => code === 'bad-pattern');
    return [ofPatterns(edited.warnings), ofPatterns(copied.warnings), checked.findings].map(
      ({ length }) => length,
    );
  };
  expect(await faultsOf(onlyExtended, '/dialect-1')).toEqual([0, 0, 0]);
  expect(await faultsOf(onlyBasic, '/dialect-2')).toEqual([1, 1, 1]);
});

async function start(name: string, parts: string[], request: object = {}) {
  await manager.define(net(name, ...parts));
  await manager.enter(`/${name}`, request);
}

describe('a sending job', () => {
  it("reads its platform's escapes, and leaves the values of macro variables as they are", async () => {
    const value = String.raw`\$(id) $AJSHOST \"`;
    await start(
      'send',
      [
        sender(
          'unix',
          '10',
          String.raw`\$A\` \"q\" \\ \n $AJSJOBNAME ?AJS2V?`,
          'pfm=u',
          'evssv=er',
          'evhst="manager"',
          'evsrt=y',
          'evsfr=K:"?AJS2V?"',
        ),
        sender('windows', '10', String.raw`\"q\" \\srv\$A\\`),
        'unix>windows',
      ],
      { macros: { AJS2V: value } },
    );
    await ends('/send');
    expect(await results('/send')).toEqual({ unix: 'normal 0', windows: 'normal 0' });
    expect(await sent('10')).toMatchObject([
      {
        'B.MESSAGE': `$A\` "q" \\ \\n /send/unix ${value}`,
        'E.K': value,
        'E.SEVERITY': 'Error',
        'B.DESTSERVER': 'manager',
        'B.USERNAME': 'tester',
      },
      { 'B.MESSAGE': '"q" \\\\srv\\$A\\', 'E.SEVERITY': 'Notice', 'B.SOURCESERVER': 'manager' },
    ]);
  });

  it('sends nothing that its macro variables make too long, and the scheduler tells of the failure', async () => {
    await manager.define(unit('g', 'g', net('long', net('in', sender('job', '11', '?AJS2V?'.repeat(5))))));
    const execId = await manager.enter('/g/long', { macros: { AJS2V: 'x'.repeat(255) } });
    await ends('/g/long');
    expect(await sent('11')).toEqual([]);
    expect((await sent('4107')).at(-1)).toMatchObject({
      'B.MESSAGE': `KAVS0265-E The job ended abnormally. (name: AJSROOT1:/g/long/in/job:${execId}, status: abnormal, code: 90, reason: the message is longer than 1023 bytes)`,
      'E.SEVERITY': 'Error',
      'B.DETAIL': `1 1809907200 AJSROOT1:/g/long/in/job ${execId} abnormal 90 -`,
      'E.OBJECT_TYPE': 'JOB',
      'E.OBJECT_NAME': 'AJSROOT1:/g/long/in/job',
      'E.ROOT_OBJECT_NAME': 'AJSROOT1:/g/long',
      'E.RESULT_CODE': '90',
      'E.START_TIME': '2027-05-10T09:00:00+09:00',
      'E.A0': 'AJSROOT1:/g',
      'E.A1': 'long',
      'E.A2': 'in/job',
      'E.A3': execId,
    });
    expect((await sent('4104')).map((value) => value['E.OBJECT_NAME'])).toEqual([
      'AJSROOT1:/g/long/in',
      'AJSROOT1:/g/long',
    ]);
    expect(await sent('4103')).toEqual([]);
    expect(await sent('4100')).toMatchObject([
      {
        'B.MESSAGE': 'KAVS0200-I Scheduler service started. (AJSROOT1)',
        'B.DETAIL': expect.stringMatching(/^1 \d+ - - - AJSROOT1$/),
        'E.OBJECT_NAME': 'JP1/AJS2 - Manager Scheduler service',
        'E.ROOT_OBJECT_NAME': 'JP1/AJS2 - Manager Scheduler service',
        'E.OBJECT_ID': 'AJSROOT1',
      },
    ]);
  });
});

describe('a reception job', () => {
  it('fires only on an event that meets every filter, and passes its facts on', async () => {
    const filters = [
      'evusr="^bat"',
      'evgrp="ops"',
      'evhst="db0[12]"',
      'evipa=127.0.0.1',
      'evuid=500',
      'evgid=50',
      'evpid=5',
    ];
    const items = ['EVENV1', 'EVENV2', 'EV:KIND', 'EVID', 'EVHOST', 'EVDATE'];
    await start('filters', [
      waiter(
        'wait',
        '20',
        ...filters,
        'evwms="got (.*)"',
        'evdet="size"',
        'evwsv=er:wr',
        'evwfr=KIND:"(day|month)ly"',
        ...items.map((item, at) => `jpoif=?AJS2V${at}?:${item}`),
      ),
      sender('tell', '21', items.map((_, at) => `?AJS2V${at}?`).join('|')),
      'wait>tell',
    ]);
    const event = {
      message: 'got wrong',
      detail: 'size 1',
      attributes: { SEVERITY: 'Warning', KIND: 'monthly' },
    };
    const source = { user: 'batch', group: 'ops', host: 'db02', userId: 500, groupId: 50, processId: 5 };
    await send('22', event, source);
    for (const other of [
      { user: 'abatch' },
      { group: 'dev' },
      { host: 'db03' },
      { userId: 1 },
      { groupId: 1 },
      { processId: 1 },
    ])
      await send('20', event, { ...source, ...other });
    for (const other of [
      { message: 'lost' },
      { detail: undefined },
      { attributes: { KIND: 'monthly' } },
      { attributes: { SEVERITY: 'Error' } },
    ])
      await send('20', { ...event, ...other }, source);
    await send('20', { ...event, message: 'got 売上.csv' }, source);
    await ends('/filters');
    expect(await messages('21')).toEqual(['売上.csv|month|monthly|00000020:00000000|db02|2027/05/10']);
  });

  it("sees neither an earlier event nor its predecessor's, unless it looks back", async () => {
    await send('30', { message: 'too old' });
    manager.clock.advance(6 * MINUTE_MS);
    await send('30', { message: 'recent' });
    await start('earlier', [
      sender('first', '30', 'predecessor'),
      waiter('plain', '30', 'jpoif=?AJS2P?:EVMSG'),
      waiter('back', '30', 'evesc=5', 'jpoif=?AJS2B?:EVMSG'),
      sender('tell', '31', '?AJS2P? ?AJS2B?'),
      'first>plain>tell',
      'back>tell',
    ]);
    await send('30', { message: 'later' });
    await ends('/earlier');
    expect(await messages('31')).toEqual(['later recent']);
  });

  it("ends as evtmc says, with JP1's codes", async () => {
    const [same, other] = [join(manager.dir, 'same'), join(manager.dir, 'other')];
    writeFileSync(same, Buffer.from('8c8f0d0a', 'hex'));
    writeFileSync(other, '件数');
    const byFile = [...'nadb'].flatMap((letter) => [
      waiter(`${letter}Same`, '40', `evtmc=${letter}:"${same}"`),
      waiter(`${letter}Other`, '40', `evtmc=${letter}:"${other}"`),
    ]);
    await start('codes', [
      waiter('n', '40'),
      waiter('a', '40', 'evtmc=a'),
      waiter('missing', '40', `evtmc=n:"${same}.no"`),
      ...byFile,
    ]);
    await send('40', { message: '件', detail: '件' });
    await ends('/codes');
    // prettier-ignore
    expect(await results('/codes')).toEqual({
      n: 'normal 0', a: 'abnormal 20', missing: 'abnormal 55',
      nSame: 'normal 1', nOther: 'abnormal 23', aSame: 'abnormal 21', aOther: 'normal 3',
      dSame: 'normal 2', dOther: 'abnormal 24', bSame: 'abnormal 22', bOther: 'normal 4',
    });
  });

  it('fails on a pattern that cannot be used, times out, and can be killed', async () => {
    await start('ends', [
      waiter('bad', '50', String.raw`evwms="(a)\1"`),
      waiter('late', '50', 'etm=1', 'ets=wr'),
      waiter('killed', '50'),
    ]);
    await manager.call('runs/kill', { unit: '/ends/killed' });
    manager.clock.advance(MINUTE_MS);
    await ends('/ends');
    expect(await results('/ends')).toEqual({ bad: 'abnormal 90', late: 'warning 12', killed: 'kill 18' });
  });

  it('fires many jobs with one event, from beyond several pages of others', async () => {
    await start('many', [
      ...Array.from({ length: 250 }, (_, at) => waiter(`j${at}`, '60')),
      unit('any', 'evwj', 'evwms="^now$"'),
    ]);
    for (let page = 0; page < 2; page++)
      await manager.call('events/send', { events: Array(900).fill({ id: '61' }) });
    await send('60', { message: 'now' });
    await ends('/many');
    expect(new Set(Object.values(await results('/many')))).toEqual(new Set(['normal 0']));
  });

  it('gives one run for each event of a start condition, in order, through a restart and a lost connection', async () => {
    const condition = unit('.CONDITION', 'rc', waiter('wait', '70', 'jpoif=?AJS2M?:EVMSG'));
    await start('each', ['sd=en', 'st=9:00', 'wc=un', 'wt=un', condition, sender('tell', '71', '?AJS2M?')], {
      timing: { kind: 'planned' },
    });
    await start('once', [waiter('wait', '70', 'evwms="2"')]);
    await send('70', { message: '1' });
    await waitFor(async () => (await messages('71')).length === 1);

    await manager.stopManager();
    const db = connect<Schema>(manager.databaseUrl);
    const now = manager.clock.now();
    const meanwhile = (message: string) => ({
      id: 0x70,
      message,
      issuedAt: now,
      arrivedAt: now,
      source: { host: 'h' },
      attributes: {},
    });
    await insertEvents(db, [meanwhile('2'), meanwhile('3')]);
    await manager.startManager();
    await ends('/once');
    await waitFor(async () => (await messages('71')).length >= 3);

    await sql`select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()`.execute(
      db,
    );
    await insertEvents(db, [meanwhile('4'), meanwhile('last')]);
    await db.destroy();
    await waitFor(async () => {
      manager.clock.advance(2000);
      return (await messages('71').catch(() => [])).includes('last');
    });
    expect(await messages('71')).toEqual(['1', '2', '3', '4', 'last']);
  });
});
