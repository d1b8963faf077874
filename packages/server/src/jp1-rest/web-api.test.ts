import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  action,
  DAILY,
  generations,
  get,
  invoke,
  job,
  list,
  manager,
  names,
  net,
  PLANNED,
  post,
  reaches,
  run,
  start,
  startEstate,
  statusOf,
} from './web-api.fixture.ts';

beforeAll(startEstate);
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
    delayedStartTime: 'NONE',
    delayedEndTime: 'NONE',
    timeRequiredForExecution: '',
    ...none('destHostName', 'destServiceName', 'destUnitName', 'destExecID'),
    ...none('srcHostName', 'srcServiceName', 'srcUnitName', 'srcExecID'),
  });
  expect(await names('/g', { searchLowerUnits: 'YES', status: 'GRP_ABNORMAL' })).toBe('売上 load');
  expect(await names('/g/売上', { status: 'UNEXEC', generation: 'EXECID', execID: id })).toBe('send');
  expect(await names('/g/売上', { execHost: 'manager', execHostMatchMethods: 'EQ' })).toBe('load');
  expect(await names('/g', { status: 'NOENTRY' })).toBe('daily long waits loud ordered boss cond');
  expect(await generations('売上', { searchTarget: 'DEFINITION' })).toEqual([null]);
  const details = async (unit: string) => (await get(action(unit, id, 'execResultDetails'))).body;
  expect(await details('/g/売上/load')).toEqual({ execResultDetails: '開始します\n日次 0510', all: true });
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
  for (const minutes of ['10', '47', '48', 90]) {
    await invoke('/g/daily/sub', id, 'changeDelayMonitor', {
      delayedStart: 'ROOT',
      delayedStartTime: minutes,
      delayedEnd: 'NOT',
      delayedEndTime: 'NONE',
    });
    expect((await statusOf('/g/daily/sub', id)).delayedStartTime).toBe(String(minutes));
  }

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

it('finds a monitoring generation, and shows its start condition and event jobs', async () => {
  const id = await start('/g/cond', { startCondition: { times: 0, periodType: 'NO' } });
  const found = async (location, query) =>
    (await list(location, query)).statuses.map(({ unitStatus }) => [unitStatus.unitName, unitStatus.status]);
  const monitoring = (await list('/g', { status: 'MONITORING' })).statuses.map(
    ({ unitStatus }) => unitStatus,
  );
  expect(monitoring.at(-1)).toMatchObject({ unitName: '/g/cond', execID: id, status: 'MONITORING' });
  expect(await found('/g/cond/.CONDITION', {})).toEqual([['/g/cond/.CONDITION/t', 'RUNNING']]);
  expect(await statusOf('/g/cond/.CONDITION', id)).toMatchObject({ execID: id, status: 'MONITORING' });
  await invoke('/g/cond', id, 'kill');
  expect(await statusOf('/g/cond/.CONDITION/t', id)).toMatchObject({ status: 'KILL', retCode: '18' });
});
