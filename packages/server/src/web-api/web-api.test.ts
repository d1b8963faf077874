import { writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { Passwords } from '../access/passwords.ts';
import { TestManager } from '../manager.fixture.ts';

const job = (name: string, keys = 'te="true";') => `unit=${name},,,;{ty=j;${keys}}`;
const net = (name: string, keys: string, ...units: string[]) => {
  const elements = units.map((unit) => /^unit=([^,]+),.*?ty=(\w+)/.exec(unit)!);
  return `unit=${name},,,;{ty=n;rg=5;${keys}${elements.map(([, child, type]) => `el=${child},${type},+0+0;`).join('')}${units.join('')}}`;
};
const group = (head: string, ...units: string[]) =>
  net('x', '', ...units).replace('unit=x,,,;{ty=n;rg=5;', `unit=${head};{ty=g;`);
const DAILY = 'sd=1,2027/05/01;st=1,22:00;cy=1,(1,d);';

const DEFINITIONS = [
  group(
    'g,,,',
    net(
      '売上',
      'cm="日次 [売上]";ar=(f=load,t=send);',
      'unit=load,,jp1admin,;{ty=j;sc="/bin/sh";prm="$DIR/load.sh ?AJS2DAY?";cm="load";}',
      job('send'),
    ),
    net('daily', `${DAILY}ey=1,23:00;`, net('sub', 'sd=1,2027/05/01;st=1,22:30;cy=1,(1,d);', job('a'))),
    net('long', 'ar=(f=a,t=b);', job('a', 'te="sleep 600";'), job('b')),
    net('waits', 'eun=/g/long;mm=or;', job('a')),
    net('loud', '', job('a', 'te="yes あ | head -c 6000000 >&2";'), job('lost', 'te="true";ex="nowhere";')),
    net('ordered', `${DAILY}ncl=y;ncn=/g/boss/nc;`, job('a')),
    net('boss', DAILY, 'unit=nc,,,;{ty=nc;ncr=/g/ordered;}'),
    net('cond', '', 'unit=.CONDITION,,,;{ty=rc;el=t,tmwj,+0+0;unit=t,,,;{ty=tmwj;tmitv=10;}}', job('a')),
  ),
  group('hr,,,HR', net('pay', '', job('a')).replace('pay,,,', 'pay,,,HR')),
  group('many,,,', net('wide', '', ...Array.from({ length: 1001 }, (_, index) => job(`j${index}`)))),
].join('\n');

let manager: TestManager;

const credentials = (user: string, password = `${user}-password`) => ({
  'x-ajs-authorization': Buffer.from(`${user}:${password}`).toString('base64'),
});
const OPERATOR = credentials('operator');
const TARGET = { manager: 'jp1host', serviceName: 'AJSROOT1' };

async function send(path: string, init: RequestInit) {
  const response = await fetch(`${manager.url}/ajs/api/v1/${path}`, init);
  const text = await response.text();
  return { status: response.status, headers: response.headers, body: text && JSON.parse(text) };
}
const get = (path: string, query: object = {}, headers: object = OPERATOR) =>
  send(`${path}?${new URLSearchParams({ ...TARGET, ...query })}`, { headers: { ...headers } });
const post = (path: string, parameters: object = {}, headers: object = OPERATOR) =>
  send(path, {
    method: 'POST',
    headers: { ...headers, 'content-type': 'application/json' },
    body: JSON.stringify({ parameters: { ...TARGET, ...parameters } }),
  });
const run = (unit: string, id: string) =>
  `objects/statuses/${encodeURIComponent(unit)}:${encodeURIComponent(id)}`;
const action = (unit: string, id: string | undefined, name: string) =>
  `${id ? run(unit, id) : `objects/definitions/${encodeURIComponent(unit)}`}/actions/${name}/invoke`;

async function invoke(unit: string, id: string | undefined, name: string, parameters?: object) {
  const { status, body } = await post(action(unit, id, name), parameters);
  expect({ status, body }).toMatchObject({ status: 200 });
  return body;
}
const start = async (unit: string, parameters?: object) =>
  (await invoke(unit, undefined, 'registerImmediateExec', parameters)).execID;
const statusOf = async (unit: string, id: string) => (await get(run(unit, id))).body.unitStatus;
const reaches = (unit: string, id: string, status: string) =>
  waitFor(async () => (await statusOf(unit, id)).status === status);
const list = async (location: string, query: object = {}, headers?: object) =>
  (await get('objects/statuses', { mode: 'search', location, ...query }, headers)).body;
const names = async (...query: Parameters<typeof list>) =>
  (await list(...query)).statuses.map(({ definition }) => definition.simpleUnitName).join(' ');
const generations = async (name: string, query: object = { generation: 'NO' }) =>
  (await list('/g', { unitName: name, unitNameMatchMethods: 'EQ', ...query })).statuses.map(
    ({ unitStatus }) => unitStatus,
  );
const PLANNED = { passedDaemonStarts: 'IMMEDIATE', passedRegForExe: 'NEXTTIME' };

beforeAll(async () => {
  manager = await TestManager.start({
    findPeer: (name) =>
      name === 'osaka' ? { users: [], call: () => Promise.reject(new Error()) } : undefined,
  });
  await Promise.all([
    manager.addUser('operator', 'Operator', 'JPQ_User'),
    manager.addUser('guest', 'Guest:SALES'),
    manager.define(DEFINITIONS),
  ]);
  writeFileSync(join(manager.dir, 'user-mapping'), `operator:*:${userInfo().username}\n`, { mode: 0o600 });
  writeFileSync(
    join(manager.dir, 'load.sh'),
    `printf '\\223\\372\\216\\237 %s' "$1" >&2; test -e "$DIR/mended"`,
  );
});
afterAll(() => manager.stop());

describe('the unit list', () => {
  it('gives a definition with every member', async () => {
    expect(await list('/g/売上', { unitName: 'load', unitNameMatchMethods: 'EQ' })).toEqual({
      all: true,
      statuses: [
        {
          definition: {
            unitName: '/g/売上/load',
            simpleUnitName: 'load',
            rootJobnetName: '/g/売上',
            unitType: 'JOB',
            unitComment: 'load',
            owner: 'jp1admin',
            jp1ResourceGroup: '',
            execAgent: '',
            execFileName: '/bin/sh',
            parameters: '$DIR/load.sh ?AJS2DAY?',
            customJobType: '',
            registerStatus: 'NO',
            recoveryUnit: false,
            wait: false,
            jobnetReleaseUnit: false,
            unitID: expect.any(Number),
          },
          unitStatus: null,
          release: null,
        },
      ],
    });
    const { statuses } = await list('/g', { searchLowerUnits: 'YES' });
    expect([...new Set(statuses.map(({ definition }) => definition.unitType))].join(' ')).toBe(
      'ROOTNET JOB NET NETCN COND TMWJB',
    );
  });

  it.each([
    [{ unitName: 'lo', unitNameMatchMethods: 'BW' }, 'long loud'],
    [{ unitName: 'd', unitNameMatchMethods: 'EW' }, 'loud ordered cond'],
    [{ unitName: 'ai', unitNameMatchMethods: 'CO' }, 'daily waits'],
    [{ unitName: 'o', unitNameMatchMethods: 'NC' }, '売上 daily waits'],
    [{ unitName: '?o*d', unitNameMatchMethods: 'RE' }, 'loud cond'],
    [{ unitName: 'lo\\*', unitNameMatchMethods: 'RE' }, ''],
    [{ unitComment: '*[売上]', unitCommentMatchMethods: 'RE' }, '売上'],
    [
      { unitName: 'a', unitNameMatchMethods: 'NE', unitType: 'JOB', searchLowerUnits: 'YES' },
      'load send b lost t',
    ],
    [{ unitName: 's', unitNameMatchMethods: 'BW', unitType: 'NET', searchLowerUnits: 'YES' }, 'sub'],
    [{ unitType: 'GROUP' }, ''],
  ])('finds by %j', async (query, expected) => {
    expect(await names('/g', query)).toBe(expected);
  });

  it('stops at 1,000 entries, and says so', async () => {
    const { statuses, all } = await list('/many/wide');
    expect([statuses.length, all]).toEqual([1000, false]);
  });
});

it('runs a jobnet, reads the error, reruns it, and leaves audit records', async () => {
  const macro = [{ name: 'AJS2DAY', value: '0510' }];
  const id = await start('/g/売上', { macro, startCondition: null, holding: true });
  expect(await statusOf('/g/売上', id)).toMatchObject({ status: 'HOLDING', holdAttr: 'HOLD' });
  expect(await names('/g', { holdPlan: 'PLAN_YES' })).toBe('売上');
  expect(await invoke('/g/売上', id, 'changeHold', { holdAttr: 'RELEASE' })).toBe('');
  await reaches('/g/売上', id, 'ABNORMAL');

  const time = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\+09:00$/);
  const none = (...members: string[]) => Object.fromEntries(members.map((member) => [member, '']));
  expect(await statusOf('/g/売上/load', id)).toEqual({
    unitName: '/g/売上/load',
    simpleUnitName: 'load',
    execID: id,
    execHost: 'manager',
    status: 'ABNORMAL',
    startTime: time,
    endTime: time,
    registerTime: '2027-05-10T09:00:00+09:00',
    startDelayStatus: 'NO',
    endDelayStatus: 'NO',
    nestStartDelayStatus: 'NO',
    nestEndDelayStatus: 'NO',
    changeType: 'NO',
    holdAttr: 'NO',
    jobNumber: expect.any(Number),
    retCode: '1',
    delayedStart: 'NONE',
    delayedEnd: 'NONE',
    monitoringJobnet: 'TIME_REQUIRED_FOR_EXECUTION_NO',
    waiting: 'NO',
    execOrderMethod: 'NONE',
    ...none('schStartTime', 'reStartTime', 'startDelayTime', 'endDelayTime'),
    ...none('delayedStartTime', 'delayedEndTime', 'timeRequiredForExecution'),
    ...none('destHostName', 'destServiceName', 'destUnitName', 'destExecID'),
    ...none('srcHostName', 'srcServiceName', 'srcUnitName', 'srcExecID'),
  });
  expect(await names('/g', { searchLowerUnits: 'YES', status: 'GRP_ABNORMAL' })).toBe('売上 load');
  expect(await names('/g/売上', { status: 'UNEXEC', generation: 'EXECID', execID: id })).toBe('send');
  expect(await names('/g/売上', { execHost: 'manager', execHostMatchMethods: 'EQ' })).toBe('load');
  expect(await names('/g', { status: 'NOENTRY' })).toBe('daily long waits loud ordered boss cond');
  expect(await generations('売上', { searchTarget: 'DEFINITION' })).toEqual([null]);
  const details = async (unit: string) => (await get(action(unit, id, 'execResultDetails'))).body;
  expect(await details('/g/売上/load')).toEqual({ execResultDetails: '日次 0510', all: true });
  expect(await details('/g/売上/send')).toEqual({ execResultDetails: '', all: true });

  await invoke('/g/売上/load', id, 'changeStatus', { newStatus: 'FAIL', newReturnCode: '-7' });
  expect(await statusOf('/g/売上/load', id)).toMatchObject({ status: 'FAIL', retCode: '-7' });
  writeFileSync(join(manager.dir, 'mended'), '');
  await invoke('/g/売上', id, 'rerun', { rerunMethod: 'ABNORMAL_JOB', rerunOptions: [] });
  await reaches('/g/売上', id, 'NORMAL');
  expect(await generations('売上', { generation: 'RESULT' })).toMatchObject([{ reStartTime: time }]);
  await invoke('/g/売上/send', id, 'rerun', { rerunMethod: 'ONLY', rerunOptions: ['HOLD'] });
  expect((await statusOf('/g/売上/send', id)).status).toBe('HOLDING');

  const { records } = await manager.call('history/audit', { user: 'operator' });
  expect(records.map(({ operation }) => operation).join(' ')).toBe(
    'registrations/enter plans/change runs/change-status runs/rerun runs/rerun',
  );
});

it('cuts result details at 5 MB, and gives the reason of a job that could not start', async () => {
  const id = await start('/g/loud');
  await reaches('/g/loud', id, 'ABNORMAL');
  const { body } = await get(action('/g/loud/a', id, 'execResultDetails'));
  expect([body.all, body.execResultDetails === 'あ\n'.repeat((5 * 2 ** 20) / 4)]).toEqual([false, true]);
  expect((await get(action('/g/loud/lost', id, 'execResultDetails'))).body.execResultDetails).toContain(
    'nowhere',
  );
});

it('shows wait conditions, interrupts and kills', async () => {
  const [id, waiter] = [await start('/g/long'), await start('/g/waits')];
  await reaches('/g/long/a', id, 'RUNNING');
  const waiting = (unit: string, execId: string) => get(run(unit, execId).replace('statuses', 'waiting'));
  expect((await waiting('/g/waits', waiter)).body).toMatchObject({
    execId: waiter,
    waitMethod: 'OR',
    abnomalEndedAction: 'NONE',
    waitingTargetUnits: [
      { unitName: '/g/long', execId: id, status: 'RUNNING', endDelayStatus: 'NO', waitStatus: 'INCOMPLETE' },
    ],
  });
  expect((await statusOf('/g/waits', waiter)).waiting).toBe('YES');
  expect((await waiting('/g/long', id)).status).toBe(404);

  const agents = async (kind: string, query?: object) =>
    (await get(`objects/execAgents/${kind}`, { mode: 'agent', ...query })).body.results[0].output[kind];
  const system = { execAgent: '@SYSTEM', execHost: 'manager', status: 'EFFECTIVE', linkAgents: [] };
  expect(await agents('statuses')).toMatchObject([
    { ...system, comStatus: 'CONNECTABLE', conExe: 5, job: 1 },
  ]);
  expect(await agents('definitions')).toMatchObject([{ ...system, conExe: ['00:00-00:00=5'] }]);
  expect(await agents('statuses', { execAgent: 'other' })).toEqual([]);

  await invoke('/g/long', id, 'interrupt');
  await invoke('/g/long/a', id, 'kill');
  await reaches('/g/long/a', id, 'KILL');
  expect((await statusOf('/g/long', id)).status).toBe('INTERRUPT');
  expect(await post(action('/g/long', id, 'kill'))).toMatchObject({
    status: 409,
    body: { messageID: 'KNAK9409-E' },
  });
});

it('registers by plan, and changes the plan', async () => {
  expect(await invoke('/g/daily', undefined, 'registerPlannedExec', PLANNED)).toBe('');
  const [{ execID: id, ...planned }] = await generations('daily', {});
  expect(planned).toMatchObject({
    status: 'TIMEWAIT',
    schStartTime: '2027-05-10T22:00:00+09:00',
    delayedStart: 'NOT',
    delayedEnd: 'ABSOLUTE',
    delayedEndTime: '23:00',
    endDelayTime: '2027-05-10T23:00:00+09:00',
  });
  const change = async (name: string, parameters?: object, unit = '/g/daily') => {
    await invoke(unit, id, name, parameters);
    const { changeType, schStartTime } = await statusOf(unit, id);
    return `${changeType} ${schStartTime.slice(8, 16)}`;
  };
  const later = { kindTime: 'RELATIVETIME', relativeSign: '+', relativeDay: 0, relativeTime: '01:15' };
  expect(await change('changeStartTime', { ...later, changeLower: 'SHIFT' })).toBe('TIME 10T23:15');
  expect(await statusOf('/g/daily/sub', id)).toMatchObject({ changeType: 'MOVEMENT' });
  const earlier = { kindTime: 'ABSOLUTETIME', absoluteTime: '2027-05-10T20:00', pushedAhead: 'MOVE' };
  expect(await change('changeStartTime', earlier)).toBe('TIME 10T20:00');
  expect(await change('restoreChangedSchedule')).toBe('NO 10T22:00');
  expect(await change('cancelExecSchedule', {}, '/g/daily/sub')).toMatch(/^CANCEL/);

  const delays = { delayedStart: 'OWN', delayedStartTime: '00:10', delayedEnd: 'NOT' };
  const timed = { monitoringJobnet: 'TIME_REQUIRED_FOR_EXECUTION', timeRequiredForExecution: '30' };
  await invoke('/g/daily', id, 'changeDelayMonitor', { ...delays, ...timed });
  expect(await statusOf('/g/daily', id)).toMatchObject({
    ...delays,
    delayedStartTime: '10',
    startDelayTime: '2027-05-10T22:10:00+09:00',
    monitoringJobnet: 'TIME_REQUIRED_FOR_EXECUTION_YES',
    timeRequiredForExecution: '30',
  });

  await invoke('/g/daily', id, 'execImmediate');
  expect((await generations('daily')).slice(0, 2)).toMatchObject([
    { schStartTime: '2027-05-10T09:00:00+09:00', changeType: 'TIME' },
    { execID: id, status: 'TIMEWAIT' },
  ]);
});

it('registers fixed runs, lists them by period, and cancels them', async () => {
  const fix = (parameters: object) => invoke('/g/ordered', undefined, 'registerFixedExec', parameters);
  const days = async (query?: object) =>
    (await generations('ordered', query)).map((each) => each?.schStartTime.slice(8, 13)).join(' ');
  expect(await fix({ fixedScheduleFrom: '2027-05-11', fixedScheduleTo: '2027-05-13' })).toBe('');
  const { execID: id } = await fix({ startTime: '2027-05-20T06:00', fixedScheduleFrom: null });
  expect(await days()).toBe('11T22 12T22 13T22 20T06');
  const period = { generation: 'PERIOD', periodBegin: '2027-05-12T00:00', periodEnd: '2027-05-13T22:00' };
  expect(await days(period)).toBe('12T22 13T22');

  expect(await statusOf('/g/ordered', id)).toMatchObject({
    execOrderMethod: 'ASYNC',
    srcUnitName: '/g/boss/nc',
  });
  await invoke('/g/ordered', id, 'changeExecOrderMethod', { execOrderMethod: 'SYNC' });
  expect((await statusOf('/g/ordered', id)).execOrderMethod).toBe('SYNC');

  const dates = { dateType: 'EXECUTION_DATE', begin: '2027-05-12', end: '2027-05-13' };
  await invoke('/g/ordered', undefined, 'cancelRegistration', dates);
  expect(await days()).toBe('11T22 20T06');
  await invoke('/g/ordered', undefined, 'cancelRegistration');
  expect(await generations('ordered')).toEqual([null]);
  await fix({ futureGeneration: 2 });
  expect(await days()).toBe('10T22 11T22');
});

it('monitors a start condition', async () => {
  const startCondition = { times: 2, periodType: 'RELATIVE', period: '01:00' };
  const id = await start('/g/cond', { startCondition });
  const listing = await manager.call('runs/show', { unit: '/g/cond', generation: { execId: id } });
  expect(listing.generations[0].monitoring).toEqual({ count: 2, endsAt: '2027-05-10T10:00:00.000+09:00' });
  const { statuses } = await list('/g/cond', { searchLowerUnits: 'YES', generation: 'EXECID', execID: id });
  expect(statuses.map(({ definition }) => definition.simpleUnitName)).toEqual(['.CONDITION', 't', 'a']);
});

it('tells of releases', async () => {
  await manager.define(net('source', DAILY, job('a')));
  await manager.call('releases/book', { unit: '/g/daily', source: '/source', id: 'R1', date: '2027-06-01' });
  const { statuses } = await list('/g', { releaseInfoSearchMethods: 'ID', releaseID: 'AJS_AUTO' });
  expect(statuses).toMatchObject([
    {
      definition: { unitName: '/g/daily', jobnetReleaseUnit: true },
      release: { releaseID: 'AJS_AUTO', releaseStatus: 'BEING_APPLIED' },
    },
  ]);
});

describe('errors', () => {
  it('have the members and headers of JP1, in the language asked for', async () => {
    const { status, headers, body } = await get(
      'version',
      { manager: '' },
      { ...OPERATOR, 'accept-language': 'ja' },
    );
    expect([status, body]).toEqual([
      400,
      {
        errorSource: `${manager.url}/ajs/api/v1/version`,
        message: 'パラメーター manager の指定が必要です。',
        messageID: 'KNAK3201-E',
        application: 'ajs',
        extensions: [
          { key: 'error_type', value: 'PARAMETER' },
          { key: 'error_code', value: 'ERROR_PARAM_EMPTY' },
          { key: 'error_parameter', value: 'manager' },
          { key: 'yakan_code', value: 'bad-argument' },
        ],
      },
    ]);
    expect(Object.fromEntries(headers)).toMatchObject({
      'cache-control': 'no-store, no-cache, max-age=0',
      pragma: 'no-cache',
      expires: 'Thu, 01 Jan 1970 00:00:00 GMT',
    });
  });

  const search = (query: object) => get('objects/statuses', { mode: 'search', location: '/', ...query });
  const enter = (name: string, parameters: object) =>
    post(action('/g/boss', undefined, `register${name}Exec`), parameters);
  const operate = (name: string, parameters: object) => post(action('/g/売上', '@A100', name), parameters);
  const macro = { name: 'AJS2A', value: '' };

  it.each([
    ['3201 location', () => search({ location: '' })],
    ['3206 location', () => search({ location: 'g' })],
    ['3202 serviceName', () => search({ serviceName: 'S'.repeat(31) })],
    ['3206 status', () => search({ status: 'DONE' })],
    ['3207 unitName', () => search({ unitNameMatchMethods: 'EQ' })],
    ['3201 execID', () => search({ generation: 'EXECID' })],
    ['3206 periodBegin', () => search({ generation: 'PERIOD', periodBegin: '2027-02-30T00:00' })],
    ['3201 passedDaemonStarts', () => enter('Planned', {})],
    ['3203 futureGeneration', () => enter('Fixed', { futureGeneration: 100 })],
    ['3201 fixedScheduleTo', () => enter('Fixed', { fixedScheduleFrom: '2027-05-11' })],
    ['3209 startTime', () => enter('Fixed', { futureGeneration: 1, startTime: '2027-05-20T06:00' })],
    ['3204 macro.name', () => enter('Immediate', { macro: [{ name: '?AJS2A?', value: '' }] })],
    ['3208 macro', () => enter('Immediate', { macro: Array(33).fill(macro) })],
    ['3206 holdng', () => enter('Immediate', { holdng: true })],
    ['3201 startCondition.period', () => enter('Immediate', { startCondition: { periodType: 'ABSOLUTE' } })],
    ['3201 delayedEndTime', () => operate('changeDelayMonitor', { delayedEnd: 'OWN' })],
    ['3201 newStatus', () => operate('changeStatus', {})],
    ['3201 rerunMethod', () => operate('rerun', {})],
    [
      '3201 parameters',
      () => send(action('/g/boss', '@A100', 'kill'), { method: 'POST', headers: OPERATOR }),
    ],
  ])('name the parameter: %s', async (expected, request) => {
    const { status, body } = await request();
    expect(`${status} ${body.messageID.slice(4, 8)} ${body.extensions[2]?.value}`).toBe(`400 ${expected}`);
  });

  it.each([
    ['an unknown unit', () => search({ location: '/none' })],
    ['an unknown service', () => search({ serviceName: 'OTHER' })],
    ['the name of a peer', () => enter('Immediate', { manager: 'osaka' })],
    ['a wildcard', () => post(action('/g/*', undefined, 'registerImmediateExec'))],
    ['a bad execution ID', () => get(run('/g/売上', 'A100'))],
    ['an unknown generation', () => get(run('/g/売上', '@Z999'))],
    ["another jobnet's generation", () => get(run('/g/boss', '@A100'))],
    ['an unknown action', () => operate('constructor', {})],
    ['a change by GET', () => get(action('/g/売上', '@A100', 'kill'))],
  ])('are 404 for %s', async (_, request) => {
    expect(await request()).toMatchObject({ status: 404, body: { application: 'ajs' } });
  });

  it('do not come of how a path is encoded', async () => {
    for (const name of [encodeURIComponent('/g/売上:@A100'), '/g/売上:@A100'])
      expect((await get(`objects/statuses/${name}`)).body.unitStatus.execID).toBe('@A100');
  });
});

describe('rights', () => {
  const GUEST = credentials('guest');

  it('hide what the user may not view, and refuse what the user may not do', async () => {
    const id = await start('/hr/pay');
    expect(await names('/', { unitType: 'GROUP' }, GUEST)).toBe('g many');
    expect(await names('/hr', {}, GUEST)).toBe('');
    const statuses = await Promise.all([
      get(run('/hr/pay', id), {}, GUEST),
      get(action('/hr/pay/a', id, 'execResultDetails'), {}, GUEST),
      get('objects/statuses', { mode: 'search', location: '/hr/pay' }, GUEST),
      post(action('/hr/pay', id, 'kill'), {}, GUEST),
      post(action('/g/boss', undefined, 'registerImmediateExec'), {}, GUEST),
      post(action('/g/売上', '@A100', 'rerun'), { rerunMethod: 'TOP' }, GUEST),
      get('objects/execAgents/statuses', { mode: 'agent' }, GUEST),
    ]);
    expect(statuses.map(({ status }) => status)).toEqual([404, 404, 404, 404, 403, 403, 403]);
  });

  it('take no token in place of a password', async () => {
    expect((await get('version', {}, { authorization: 'Bearer command-token' })).status).toBe(401);
  });

  it('hash a password once, until it changes, and count failures with those of signing in', async () => {
    const fits = jest.spyOn(Passwords.prototype, 'fits');
    await manager.call('users/set-password', { name: 'guest', password: 'another:password' });
    expect((await get('version', {}, GUEST)).status).toBe(401);
    const changed = credentials('guest', 'another:password');
    const answers = await Promise.all(Array.from({ length: 12 }, () => get('version', {}, changed)));
    expect(answers.map(({ body }) => body.productVersionNumber)).toEqual(Array(12).fill(111000));
    expect((await get('protocolVersion', {}, changed)).body).toEqual({ protocolVersionNumber: 1110 });
    expect(fits).toHaveBeenCalledTimes(2);

    await Promise.all([1, 2, 3, 4].map((guess) => get('version', {}, credentials('guest', `guess${guess}`))));
    expect((await get('version', {}, changed)).status).toBe(429);
    await expect(manager.call('tokens/sign-in', { user: 'guest', password: 'x' })).rejects.toMatchObject({
      code: 'too-many-attempts',
    });
  });
});
